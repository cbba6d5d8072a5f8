"""The chart of a plan's money: who pays for each year's cost, or else what it is made of."""

from collections.abc import Callable

from projector.language import t
from projector.report.charts.colours import BLUE, INK, ORANGE, PALETTE, VERMILION
from projector.report.charts.description import Stack, StackedChart
from projector.report.text.finance import with_currency
from projector.results.records.finance import FinanceYear, PlanFinance

_LIGHT_BLUE = PALETTE[5]


def finance_chart(plan: PlanFinance) -> StackedChart | None:
    """None where the cost is unknown."""
    if not plan.total.total_cost:
        return None

    def stack(label: str, colour: str, amount: Callable[[FinanceYear], float | None]) -> Stack:
        return Stack(label, colour, [(row.year, amount(row) or 0) for row in plan.years])

    def funding(label: str, colour: str, is_domestic: bool) -> Stack:
        lines = [line.amounts for line in plan.funding if line.is_domestic == is_domestic]
        return stack(label, colour, lambda row: sum(own[row.year - plan.years[0].year] or 0 for own in lines))

    if plan.money.funding:
        title, marks = t("Funding and gap"), stack(t("Total cost"), INK, lambda row: row.total_cost)
        stacks = [funding(t("Domestic funding"), BLUE, True), funding(t("Other funding"), _LIGHT_BLUE, False)]
        stacks.append(stack(t("Funding gap"), VERMILION, lambda row: row.gap))
    else:
        title, marks = t("Total cost"), None
        stacks = [stack(t("Services"), BLUE, lambda row: row.services_cost)]
        stacks.append(stack(t("Other costs"), ORANGE, lambda row: row.other_cost))
    shown = [own for own in stacks if any(amount for _, amount in own.points)]
    return StackedChart("cost", with_currency(title, plan.money), shown, marks)
