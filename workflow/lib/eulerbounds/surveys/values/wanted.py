"""The columns that a layout needs from a survey's files."""

from eulerbounds.errors import InputError, did_you_mean
from eulerbounds.surveys.formats.header import Request
from eulerbounds.surveys.layouts import (
    CARRIED,
    CLUSTER,
    CONTROL,
    OFFER_CROSS_SECTIONS,
    SHIFTER,
    Couple,
    Layout,
    Sum,
)
from eulerbounds.surveys.values import couples

_OFFER_MEMBERS = "If the file has a row for each person, describe them with `members` in a layout."


def narrowed(layout: Layout, couple: bool) -> Layout:
    """The layout for one study. Entries of `missing` and `wide` for other studies' columns go."""
    whole = layout.model_copy(update={"couple": layout.couple or Couple()})
    part = couples.for_couple(whole) if couple else layout.model_copy(update={"couple": None})
    unread = _names(whole) - _names(part) - {rule.column for rule in layout.filters}
    unread -= set(layout.members.names if layout.members else ())
    kept = {
        key: {name: entry for name, entry in getattr(layout, key).items() if name not in unread}
        for key in ("missing", "wide")
    }
    return part.model_copy(update=kept)


def _names(layout: Layout) -> set[str]:
    return {name for parts in sources(layout).values() for name in parts.names}


def sources(layout: Layout) -> dict[str, Sum]:
    """What each column of the clean panel is made from, if the file has it."""
    single = {
        "household": layout.household,
        "year": layout.year,
        "age": layout.birth_year or layout.age,
    }
    further = {"group": layout.group or "group", "weight": layout.weight, CLUSTER: layout.cluster}
    usual = {role: role for role in CARRIED} | ({"family_size": "size"} if layout.members else {})
    return {
        **{role: Sum.model_validate(names) for role, names in single.items() if names},
        "kids": layout.kids,
        **layout.consumption,
        **{role: Sum.model_validate(name) for role, name in further.items() if name},
        **{role: getattr(layout, role) or Sum.model_validate(usual[role]) for role in CARRIED},
        **{SHIFTER + name: Sum.model_validate(name) for name in layout.shifters},
        **{CONTROL + name: control for name, control in layout.controls.items()},
        **couples.sources(layout.couple),
    }


def request(layout: Layout) -> Request:
    """The columns to look for. Each file fills in the request's `source` as it is read."""
    spare = (*CARRIED, *([] if layout.group or layout.groups else ["group"]))
    spare += couples.spare_roles(layout.couple)
    if layout.cross_sections and layout.household == ("household",):
        spare += ("household",)
    by_role = sources(layout)
    optional = [name for role in spare for name in by_role.pop(role).names]
    required = [name for parts in by_role.values() for name in parts.names]
    required += [*layout.time, *(rule.column for rule in layout.filters)]
    required, optional = (
        [name for name in names if name not in layout.made] for names in (required, optional)
    )
    required += layout.members.names if layout.members else ()
    for name in layout.wide.keys() - {*required, *optional}:
        nearest = did_you_mean(name, [*required, *optional])
        raise InputError(f"wide: the layout uses no column '{name}'. {nearest}")
    advice = {} if layout.cross_sections else {"household": OFFER_CROSS_SECTIONS}
    advice["kids"] = _OFFER_MEMBERS
    required = list(dict.fromkeys(required))
    return Request("", required, optional, layout.year, layout.wide, advice=advice)


def named(layout: Layout) -> set[str]:
    """The columns that are asked for by name, and not merely taken if a file has them."""
    carried = (getattr(layout, role) for role in CARRIED)
    given = {name for parts in carried if parts for name in parts.names}
    return {*request(layout).required, *layout.made, *given}


def essential(layout: Layout) -> list[str]:
    """The columns of age, children and consumption, which change from wave to wave."""
    spending = [name for measure in layout.consumption.values() for name in measure.names]
    return list(dict.fromkeys([layout.birth_year or layout.age, *layout.kids.names, *spending]))


def in_panel(layout: Layout) -> set[str]:
    """The columns that are still needed once the rows have been chosen."""
    return _names(layout) | set(layout.keys)


def in_use(layout: Layout) -> set[str]:
    """The columns of `in_panel`, and those of the filters."""
    return in_panel(layout) | {rule.column for rule in layout.filters}


def roles_of(name: str | None, layout: Layout) -> list[str]:
    """The clean panel's columns that are made from it. Empty if it also chooses the rows."""
    choosing = [rule.column for rule in layout.filters]
    if name in (*choosing, *(layout.members.names if layout.members else ())):
        return []
    return [role for role, parts in sources(layout).items() if name in parts.names]
