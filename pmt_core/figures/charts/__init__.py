"""Plain charts, for the figures that a document repeats for each case or test.

matplotlib takes a tenth of a second to lay out and draw a figure, and a chart takes a few thousandths. A chart has
linear axes and straight lines, is drawn once, and cannot be zoomed. Any other figure is matplotlib's.
"""
