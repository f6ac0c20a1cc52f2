"""One module for each way in which a gauge system gives its values. They only ever read."""
