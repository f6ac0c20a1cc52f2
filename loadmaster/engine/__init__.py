"""Weights, floating position, righting levers and hull girder loads. No input or output."""
