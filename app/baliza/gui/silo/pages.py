"""The steps of the silo chain, each with the buttons that hand its result on."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu

from baliza import registry
from baliza.core.errors import InputError, Problem
from baliza.core.i18n import Message, msg, tr
from baliza.core.study import Study
from baliza.gui.document import Document
from baliza.gui.study_page import StudyPage
from baliza.gui.widgets import dialogs
from baliza.gui.widgets.basics import menu_button, no_mnemonic, row
from baliza.gui.widgets.run_bar import finish_typing
from baliza.silo import examples, handover, product
from baliza.silo.product import LIBRARY, PROFILES, Product
from baliza.silo.steel_silo import SteelSilo

_EXAMPLE_RUNS = 20


class _Step(StudyPage):
    def hand_over(self, text: str, make: Callable[[Any, Any], Study | None], help: str) -> None:
        """A button that adds the study which `make` builds from this study and its current result."""
        self.add_action(text, lambda: self.add_next(lambda: make(self.study, self.current_result())), help)

    def add_next(self, make: Callable[[], Study | None]) -> None:
        finish_typing()
        if following := make():
            title, subject = tr(registry.kind(following.kind).title), self.study.name.rpartition(": ")[2]
            unnamed = subject.startswith(tr(self.kind.title))
            notes = tr("Started from “{name}”. Later changes there do not reach this study.", name=self.study.name)
            self.document.add(following.replace(name=title if unnamed else f"{title}: {subject}", notes=notes))

    def accepted_study(self) -> Any:
        """The study, once it is all that the form shows."""
        finish_typing()
        if not self.draft_is_valid:
            raise InputError(msg("Mend the marked inputs first."))
        return self.study

    def overwrite(self, study: Study, what: Message) -> None:
        super().overwrite(study.replace(name=self.study.name, notes=self.study.notes), what)

    def structure(self) -> SteelSilo | None:
        """The silo that is to hold a product: one of the project's, or the worked example. None if cancelled."""
        silos = {key: s for key, s in self.document.contents.studies.items() if isinstance(s, SteelSilo)}
        if not silos:
            return examples.steel_silo()
        options = {key: silo.name for key, silo in list(silos.items())[:-3:-1]} | {"": tr("The example silo")}
        key = dialogs.choose(self, tr("Which rings and steel should the new study start from?"), options)
        return None if key is None else silos.get(key) or examples.steel_silo()

    def offer_products(self) -> None:
        """A menu that fills in the library's products and the project's."""
        self.products = menu_button(tr("Take a product"), [], "link")
        menu = self.products.menu()
        menu.aboutToShow.connect(lambda: self._list_products(menu))
        self._list_products(menu)
        self.above_form.addLayout(row(self.products, None))

    def _list_products(self, menu: QMenu) -> None:
        offers = [(s.name, s) for s in self.document.contents.studies.values() if isinstance(s, Product)]
        offers += [
            (f"{tr(name)} ({tr(wall).lower()})", Product.parse({"product": key, "profile": profile}))
            for key, name in LIBRARY.items()
            for profile, wall in PROFILES.items()
        ]
        menu.clear()
        for name, study in offers:
            menu.addAction(no_mnemonic(name)).triggered.connect(lambda _=False, n=name, s=study: self._take(n, s))

    def _take(self, name: str, chosen: Product) -> None:
        finish_typing()
        filled = handover.with_product(self.study, product.compute(chosen), self.form.value())
        self.overwrite(filled, msg("take the product “{name}”", name=name))


class ShearPage(_Step):
    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        self.hand_over(tr("Save as a product"), handover.product_of, tr("Keep these results in the project's library."))
        self.hand_over(tr("To flow"), self._flow, tr("Start a flow study with this product."))

    def _mark(self, problems: list[Problem]) -> None:
        super()._mark([self.form.editor("loci").in_rows(problem) for problem in problems])

    def _flow(self, study: Any, result: Any) -> Study:
        return handover.with_product(examples.hopper(), product.compute(handover.product_of(study, result)))


class ProductPage(_Step):
    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        self.copy = self.add_action(tr("Edit a copy"), self._copy, tr("Start a product of your own from these values."))
        self.hand_over(tr("To flow"), partial(self._fill, examples.hopper), tr("Start a flow study with this product."))
        self.hand_over(
            tr("To pressures"),
            partial(self._fill, examples.pressures),
            tr("Start a pressures study with these values."),
        )
        self.hand_over(
            tr("To reliability"),
            partial(self._fill, self.structure),
            tr("Start a reliability study with these values."),
        )

    def refresh(self) -> None:
        super().refresh()
        self.copy.setVisible(self.study.product in LIBRARY)

    def _copy(self) -> None:
        own = product.with_properties(self.study, self.current_result()).replace(product="own", w=None)
        self.document.add(own.replace(name=tr("{product} (own)", product=product.title(self.study))))

    def _fill(self, start: Callable[[], Any], _: Any, result: Any) -> Study | None:
        return handover.with_product(silo, result) if (silo := start()) else None


class FlowPage(_Step):
    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        self.offer_products()
        self.hand_over(tr("To pressures"), handover.pressures_of, tr("Start a pressures study with these values."))


class PressuresPage(_Step):
    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        self.offer_products()
        self.hand_over(
            tr("To calibration"),
            lambda study, _: handover.calibration_of(study),
            tr("Start a calibration for pressures measured in this silo."),
        )


class CalibrationPage(_Step):
    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        offers = [
            (tr("One test run"), partial(self._example, 1)),
            (tr("Twenty test runs"), partial(self._example, _EXAMPLE_RUNS)),
        ]
        self.above_form.addLayout(row(menu_button(tr("Try made-up readings"), offers, "link"), None))
        self.hand_over(tr("To pressures"), handover.calibrated_pressures, tr("Draw the pressures of the fitted model."))
        self.hand_over(
            tr("To reliability"),
            self._reliability,
            tr("Start a reliability study with the fitted laws and, from ten test runs on, their correlations."),
        )

    def _example(self, runs: int) -> None:
        self.overwrite(examples.calibration(self.form.value()["model"], runs), msg("take made-up readings"))

    def _reliability(self, study: Any, result: Any) -> Study | None:
        handover.with_calibration(examples.steel_silo(), study, result)  # any refusal comes before the question
        return handover.with_calibration(silo, study, result) if (silo := self.structure()) else None


class ReliabilityPage(_Step):
    def __init__(self, document: Document, key: str) -> None:
        super().__init__(document, key)
        self.offer_products()
        self.add_action(
            tr("Check a stiffener"),
            lambda: self.add_next(lambda: handover.stiffener_of(self.accepted_study())),
            tr("Open the lowest ring's stiffener as a design check."),
        )
        self.propose = self.add_action(
            tr("Propose thicknesses"), self._propose, tr("Find the lightest schedule that meets the target.")
        )
        self.adopt = self.add_action(
            tr("Use the proposal"),
            lambda: self.add_next(lambda: handover.proposed_silo(self.study, self.current_result())),
            tr("Start a new study with the proposed rings."),
        )
        self._awaits_proposal = False

    def _propose(self) -> None:
        self.apply(self.accepted_study().replace(propose=True), msg("propose thicknesses"))
        self._awaits_proposal = True
        self.run_bar.button.click()

    def refresh(self) -> None:
        super().refresh()
        proposed = getattr(self.document.current_result(self.key), "proposal", None) is not None
        self.propose.setVisible(not proposed)
        self.adopt.setVisible(proposed)
        if proposed and self._awaits_proposal:
            self._awaits_proposal, pages = False, self.results.pages
            pages.setCurrentIndex([pages.tabText(index) for index in range(pages.count())].index(tr("Proposal")))
