"""Plain charts, for the figures that a document repeats for each case or test.

matplotlib takes a tenth of a second to lay out and draw a figure, and a chart takes a few thousandths. A chart has
only lines, areas and words, is drawn once, and cannot be zoomed. Any other figure is matplotlib's.
"""
