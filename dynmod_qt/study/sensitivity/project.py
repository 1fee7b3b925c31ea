"""The inputs that a project changes, as the first factors of its sensitivity analysis."""

from collections.abc import Iterator

from dynmod_qt.study.catalogue import parameter
from dynmod_qt.study.differences import differing_paths
from dynmod_qt.study.inputs import EFFECT_PATHS
from dynmod_qt.study.scenario import Scenario, Study
from dynmod_qt.study.sections.compare import chosen_scenarios, effect_range
from dynmod_qt.study.sensitivity.varied import GROUP_SETS, Varied, find_varied, varied
from dynmod_qt.study.values import Row, Values
from dynmod_qt.study.variants import base_of
from dynmod_qt.text.numbers import significant

_WITH_NO_RANGE = (0.0, 2.0)


def judged_against(study: Study, scenario: Scenario) -> Scenario:
    """Its base, or else the baseline, which may be the scenario itself."""
    return base_of(study, scenario) or next(iter(chosen_scenarios(study)), scenario)


def project_rows(values: Values, reference: Values) -> Iterator[Row]:
    """Each goes over the range of the effect or, if it has none, from no effect to twice the typed one."""
    low_share, high_share = effect_range(values) or _WITH_NO_RANGE
    for subject in _changed(values, reference):
        typed, before = subject.current(values), subject.current(reference)
        assert typed is not None and before is not None
        bounds = subject.bounds
        ends = (before + share * (typed - before) for share in (low_share, high_share))
        # An end past the valid values stops half-way to them.
        valid = (
            end if bounds.allow(end) else (typed + min(max(end, bounds.low), bounds.high)) / 2 for end in ends
        )
        low, high = sorted(significant(end, 6) for end in valid)
        if low < high:
            yield {"parameter": subject.path, "low": low, "high": high}


def _changed(values: Values, reference: Values) -> Iterator[Varied]:
    """Groups that change alike are tied, since the effect works on all of them or on none."""
    alike: dict[tuple[object, ...], list[str]] = {}
    for path in differing_paths(values, reference):
        declared, single = parameter(path), find_varied(path)
        if single and not declared.year and declared.reference_path in EFFECT_PATHS:
            pair = (single.current(values), single.current(reference))
            if None not in pair:
                alike.setdefault((declared.row_path, *pair), []).append(path)
    for paths in alike.values():
        row = parameter(paths[0]).row_path
        sets = filter(None, (find_varied(f"{row}.{name}".rstrip(".")) for name in GROUP_SETS))
        named = (tied for tied in sets if {member.path for member in tied.members} == set(paths))
        yield next(named, None) or varied("+".join(paths))
