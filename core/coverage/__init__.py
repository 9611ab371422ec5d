"""From labels to polygons that cover a map once: each boundary is one arc that both sides share.

Places are (column, row), with pixel corners at whole numbers. "Left" is as seen on a north-up map.
"""
