"""Goals beside each other, and beside a later survey."""

from dataclasses import dataclass, replace

from projector.spec.targets import Target
from projector.spec.verdicts import AgreementVerdict, PaceGrade, TrackingVerdict, Verdict


@dataclass(frozen=True)
class Agreement:
    year: int
    tfr_goal: str
    use_goal: str
    use: Target
    tfr_target: float
    use_target: float
    tfr_at_use_target: float
    use_for_tfr_target: float | None
    tfr_shortfall: float
    use_shortfall: float | None
    verdict: AgreementVerdict
    tfr_at_use_target_now: float | None
    use_for_tfr_target_now: float | None
    tfr_shortfall_now: float | None
    verdict_now: AgreementVerdict | None
    year_now: int | None

    @property
    def from_later_survey(self) -> "Agreement | None":
        if self.verdict_now is None or self.tfr_at_use_target_now is None or self.tfr_shortfall_now is None:
            return None
        return replace(
            self,
            tfr_at_use_target=self.tfr_at_use_target_now,
            use_for_tfr_target=self.use_for_tfr_target_now,
            tfr_shortfall=self.tfr_shortfall_now,
            verdict=self.verdict_now,
        )


@dataclass(frozen=True)
class Tracking:
    goal: str
    year: float
    source: str
    target: Target
    planned: float
    observed: float
    tolerance: float
    verdict: TrackingVerdict
    solve_for: str
    verdict_now: Verdict | None
    level_now: float | None
    required_now: float | None
    change_per_year_now: float | None
    change_per_year_so_far: float | None
    pace_share: float | None
    use_planned: float | None
    use_verdict: TrackingVerdict | None
    pace_grade: PaceGrade | None

    @property
    def only_use_is_behind(self) -> bool:
        return self.use_verdict is TrackingVerdict.BEHIND and self.verdict is not TrackingVerdict.BEHIND
