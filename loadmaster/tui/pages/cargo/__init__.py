"""The Cargo page: the holds, the parcels, the other weights, a tanker's cargo, and the totals."""
