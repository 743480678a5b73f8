"""The panel's main tabs. Their bar stands in the toolbar, so that each page has the panel's whole room."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtWidgets import QStackedWidget, QTabBar, QWidget

from .placing import SIDE_WIDTH

LEAST_HEIGHT = 150


class Pages(QStackedWidget):
    """A page is built when it is first shown, and a hidden one asks for no room."""

    def __init__(self) -> None:
        super().__init__()
        self.is_at_side = False
        self.bar = QTabBar()
        self.bar.setDrawBase(False)
        self.bar.setUsesScrollButtons(False)
        self.bar.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.built: dict[str, Any] = {}
        self._pages: list[tuple[str, Callable[[], QWidget], str]] = []
        self.bar.currentChanged.connect(self._turn_to)

    def add(self, key: str, title: str, build: Callable[[], QWidget], hint: str = "") -> None:
        """`hint` is shown in the toolbar with the page."""
        self._pages.append((key, build, hint))
        self.bar.setTabToolTip(self.bar.addTab(title), hint and f"<p>{hint}</p>")

    def open(self, key: str) -> Any:
        """Show a page, and return it."""
        self.bar.setCurrentIndex([page[0] for page in self._pages].index(key))
        return self.built[key]

    @property
    def hint(self) -> str:
        return self._pages[self.bar.currentIndex()][2]

    def minimumSizeHint(self) -> Any:
        least = self.currentWidget().minimumSizeHint()
        # A page lays itself out anew once it has its room. Its former layout must not enlarge the window meanwhile.
        return least if self.is_at_side else least.boundedTo(QSize(SIDE_WIDTH - 60, LEAST_HEIGHT))

    def sizeHint(self) -> Any:
        return QSize(SIDE_WIDTH - 10, self.minimumSizeHint().height())

    def _turn_to(self, index: int) -> None:
        key, build, _ = self._pages[index]
        if key not in self.built:
            self.built[key] = build()
            self.addWidget(self.built[key])
        self.setCurrentWidget(self.built[key])
        self.updateGeometry()
