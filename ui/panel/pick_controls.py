"""The picks that are not dragged: the extrapolation, the tolerance, the verdict and the remark."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QGridLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QWidget,
)

from ...pmt_core.language import marked, tr
from ...pmt_core.model.enumerations import LimitMethod
from ...pmt_core.model.site import Picks
from ...pmt_core.reduction.interpreting.limit import DEFAULT_DEGREE
from .session import Session

_METHODS: list[tuple[str, LimitMethod | None, int | None]] = [
    (marked("Automatic"), None, None),
    (marked("Reciprocal"), LimitMethod.RECIPROCAL, None),
    (marked("Double hyperbola"), LimitMethod.DOUBLE_HYPERBOLA, None),
    (marked("Log volume"), LimitMethod.LOG_VOLUME, None),
    *((marked("Polynomial, degree {degree}"), LimitMethod.POLYNOMIAL, degree) for degree in (2, 3, 4)),
    (marked("None: a lower bound"), LimitMethod.LOWER_BOUND, None),
]


class PickControls(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.method = QComboBox()
        self.method.addItems([tr(title, degree=degree) for title, _, degree in _METHODS])
        self.method.activated.connect(self._pick_method)
        self.tolerance = QDoubleSpinBox()
        self.tolerance.setRange(0, 50)
        self.tolerance.setSingleStep(0.5)
        self.tolerance.setSuffix(" cm³")
        self.tolerance.setSpecialValueText(tr("Auto"))
        self.tolerance.setKeyboardTracking(False)
        self.tolerance.setToolTip(tr("The reading tolerance. Setting it applies the standard's rule of slopes alone."))
        self.tolerance.valueChanged.connect(lambda value: session.pick(volume_tolerance=value or None))
        self.rejected = QCheckBox(tr("Reject"))
        self.rejected.setToolTip(tr("No map or design uses a rejected test."))
        self.rejected.clicked.connect(lambda checked: session.pick(rejected=checked))
        self.prefer_reduced = QCheckBox(tr("Use the reduced values, not the reported"))
        self.prefer_reduced.clicked.connect(lambda checked: session.pick(prefer_reduced=checked))
        self.remark = QLineEdit()
        self.remark.setPlaceholderText(tr("Remark"))
        self.remark.editingFinished.connect(self._store_remark)
        self.from_curve = QPushButton(tr("p₀ from the curve"))
        self.from_curve.setToolTip(tr("Take the pressure at rest where the first readings meet the elastic line."))
        self.from_curve.clicked.connect(self._pick_contact)
        self.reset = QPushButton(tr("Reset to automatic"))
        self.reset.setToolTip(tr("Forget the picks on this curve. The remark and the verdict stay."))
        self.reset.clicked.connect(self._reset)
        self._lay_out()
        session.test_changed.connect(self._show_picks)
        self._show_picks()

    def _lay_out(self) -> None:
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(4)
        grid.addWidget(QLabel(tr("p<sub>L</sub> by")), 0, 0)
        grid.addWidget(self.method, 0, 1)
        grid.addWidget(QLabel("δV"), 0, 2)
        grid.addWidget(self.tolerance, 0, 3)
        buttons = QGridLayout()
        buttons.addWidget(self.from_curve, 0, 0)
        buttons.addWidget(self.reset, 0, 1)
        grid.addLayout(buttons, 1, 0, 1, 4)
        grid.addWidget(self.remark, 2, 0, 1, 3)
        grid.addWidget(self.rejected, 2, 3)
        grid.addWidget(self.prefer_reduced, 3, 0, 1, 4)
        grid.setColumnStretch(1, 1)

    def _show_picks(self) -> None:
        view = self.session.view
        self.setEnabled(view is not None)
        picks = view.test.picks if view else Picks()
        reduction = view.reduction if view else None
        degree = (picks.polynomial_degree or DEFAULT_DEGREE) if picks.limit_method is LimitMethod.POLYNOMIAL else None
        chosen = (i for i, (_, *choice) in enumerate(_METHODS) if choice == [picks.limit_method, degree])
        self.method.setCurrentIndex(next(chosen, 0))
        self.method.setEnabled(
            bool(reduction and reduction.limit and reduction.limit.method is not LimitMethod.MEASURED)
        )
        self.tolerance.blockSignals(True)
        self.tolerance.setValue(picks.volume_tolerance or 0.0)
        self.tolerance.blockSignals(False)
        self.tolerance.setEnabled(bool(reduction and reduction.curve and not reduction.curve.from_strain))
        self.rejected.setChecked(picks.rejected)
        self.prefer_reduced.setChecked(picks.prefer_reduced)
        self.prefer_reduced.setVisible(bool(view and reduction and view.test.reported))
        self.remark.setText(picks.remark or "")
        self.from_curve.setEnabled(bool(reduction and reduction.result.contact_pressure))
        self.reset.setEnabled(picks != picks.reset())

    def _pick_method(self, index: int) -> None:
        _, method, degree = _METHODS[index]
        self.session.pick(limit_method=method, polynomial_degree=degree)

    def _store_remark(self) -> None:
        if self.remark.isModified():
            self.remark.setModified(False)
            self.session.pick(remark=self.remark.text().strip() or None)

    def _pick_contact(self) -> None:
        view = self.session.view
        if view and view.reduction and (pressure := view.reduction.result.contact_pressure):
            self.session.pick(at_rest_pressure=round(pressure, 1))

    def _reset(self) -> None:
        if self.session.view:
            self.session.store(self.session.view.test.picks.reset())
