"""The words for doubts about what a survey's columns mean, and for rows that were left out."""

from typing import Any

from eulerbounds.presentation.notices.wording import Fix, Values, Wording

_THE_HOUSEHOLDS = (
    "The bounds need the whole household's spending, or they come out far too low. Multiply it "
    "back with {fix}, where SIZE is the column that it was divided by."
)
_HERS = "The method needs the wife's"
_CHECK_THE_AGES = (
    "Check that {ids:quoted} follows one household, that '{year}' counts years, and that '{age}' "
    "is the age then."
)
_ONE_PER_HOUSEHOLD = "describe them with {set:members}, or keep the wife's with {set:filters}."
_LEAVE_THE_WAVE = "Correct it, or leave that wave out with {set:filters}."
_IF_A_CODE = "If it is a code, use {fix}."


def _measure_with(**changes: Any) -> Fix:
    def fix(values: Values, layout: Values) -> tuple[str, Any]:
        name = values["measure"]
        # Only the study of couples names a measure that the layout lacks.
        measures = layout["consumption"] | {name: layout["consumption"].get(name, {}) | changes}
        return "consumption", measures[name] if list(measures) == ["consumption"] else measures

    return fix


def _missing(values: Values, layout: Values, codes: list[Any]) -> tuple[str, Any]:
    """A flag or keyword replaces the layout's whole entry, so that is repeated."""
    listed, name = layout.get("missing", {}), values["asked_as"]
    return "missing", {**listed, name: [*listed.get(name, []), *codes]}


MEANINGS = {
    "rows_are_people": Wording(
        "There seems to be a row for each person, and not for each household: {share:.0%} have the "
        "same year, children and {measure} as a row with another id. A household then counts "
        "several times, so the intervals are too short, and men's ages may be used.",
        f"Name the household's id and {_ONE_PER_HOUSEHOLD}",
    ),
    "named_per_head": Wording(
        "{measure} seems to be per {unit}, as '{name}' is named or labelled so.",
        _THE_HOUSEHOLDS,
        _measure_with(times="SIZE"),
    ),
    "falls_with_children": Wording(
        "{measure} may be per head or per adult equivalent: it falls by {fall:.2f} log points when "
        "a child arrives.",
        _THE_HOUSEHOLDS,
        _measure_with(times="SIZE"),
    ),
    "looks_like_logs": Wording(
        "{measure}: the values are small and bunched around {median:.3g}, as logarithms would be.",
        "If they are logs, use {fix}.",
        _measure_with(log=True),
    ),
    "couple_in_logs": Wording(
        "its values look like logarithms.",
        "If they are, write `{role}: {{columns: {column}, log: true}}` under {set:couple}.",
    ),
    "wave_loses_rows": Wording(
        "Some waves lose far more rows than the rest. The step '{step}' drops {high:.0%} of the "
        "rows in {waves:list}, and {low:.0%} in the other waves.{rule:if: A wife is a member with "
        "{rule}.}",
        "{columns:if:In those waves, look for blanks, or other codes or labels, in "
        "{columns:quoted}.}",
    ),
    "wave_counts_otherwise": Wording(
        "A count of people jumps between waves. At given ages, the mean number of "
        "{is_of_kids:if:children}{is_of_kids:unless:members} changes by {jumps:jumps}. That is too "
        "fast for births and leavings, so it distorts the estimates.",
        "Check whether in {waves:list} {on_roster:if:the roster lists other people, or }"
        "{columns:quoted} is defined otherwise. " + _LEAVE_THE_WAVE,
    ),
    "wave_off_level": Wording(
        "{measure}: a wave's level is far from the rest. The typical household has its amount of "
        "the wave before times {changes:changes}.",
        "{columns:if:Check {columns:quoted} in {waves:list}. }If the period or the currency "
        "differs, as with weekly amounts among yearly ones, rescale it in the file or with "
        "{set:price}, or leave the wave out with {set:filters}.",
    ),
    "wave_coded_otherwise": Wording(
        "A column's mean jumps between waves. That of {role} changes by {jumps:jumps}.",
        "Check whether {columns:quoted} has other codes or units in {waves:list}. "
        + _LEAVE_THE_WAVE,
    ),
    "some_children": Wording(
        "Column '{name}' seems to count only some of the children, those in one age band. A child "
        "who outgrows it would count as leaving home.",
        "Add up the bands with {fix}, where OTHER is the column of the other children.",
        lambda values, _: ("kids", [values["name"], "OTHER"]),
    ),
    "another_age": Wording(
        "The age is from '{name}', though the file also has {others:quoted}.",
        _HERS + ". If the first of those is hers, use {fix}.",
        lambda values, _: (values["setting"], values["others"][0]),
    ),
    "husbands_age": Wording(
        "The age is from '{name}', which seems to be a man's or the head's.",
        _HERS + ", so use {fix} with her column.",
        lambda values, _: (values["setting"], "COLUMN"),
    ),
    "large_loss": Wording(
        "The step '{step}'{measure:if: of {measure}} drops {rows:rows}, or {share:.0%} of those "
        "that reach it.",
        "Check that this is meant.",
    ),
    "other_gaps": Wording(
        "The step '{step}' drops {rows:rows}, or {share:.0%} of those that reach it. Of these, "
        "{with_gap:,} have a gap of {gap}.",
        "To keep those too, use {fix}.",
        lambda values, _: ("wave_gap", sorted([*values["gaps_used"], values["gap"]])),
    ),
    "renumbered": Wording(
        "Households seem to have been renumbered: between {waves:between}, the ages show that an "
        "id in {ids:quoted} is not the same household. All {pairs:,} such pairs are left out, and "
        "the later rows count as new households.",
        "Name an id that stays with the household, with {set:household}.",
    ),
    "no_age_a_wave_before": Wording(
        "Some pairs have no age in their earlier wave ({pairs:,} of them). They are used, but if "
        "there was no wife then, their growth is that of a new couple.",
        "To leave out the rows without an age, give its column a `min` in {set:filters}.",
    ),
    "ageing_at_odd_pace": Wording("Age rises by {pace:.2g} a year.", _CHECK_THE_AGES),
    "ages_out_of_step": Wording(
        "Age and year move out of step up to {waves:list}.", _CHECK_THE_AGES
    ),
    "rounded_ids": Wording(
        "Households may be mixed up. In column '{name}', ids such as {example} have lost "
        "precision, as floats or in a spreadsheet.",
        "Make the ids again from the original data, as text or long integers.",
    ),
    "surveys_as_years": Wording(
        "Column '{name}' ({years:list}) is taken to count years. If it only numbers the surveys, "
        "the bounds are wrong.",
        "If so, give each one's year with {set:years}. To confirm that it counts years, use {fix}.",
        lambda values, layout: ("year_offset", 1900),
    ),
    "repeats_within_a_year": Wording(
        "A household in {ids:quoted} comes again within a year in {rows:rows}. All count, and they "
        "are clustered together.",
        f"If there is a row for each person, {_ONE_PER_HOUSEHOLD}",
    ),
    "ids_reused": Wording(
        "The ages show that each survey numbers its own households in {ids:quoted}. Rows with one "
        "id were clustered together all the same, which keeps the interval valid.",
        "To tell them apart, use {fix}.",
        lambda values, _: ("household", [*values["ids"], values["year"]]),
    ),
    "near_twins": Wording(
        "'{first}' and '{second}' count as two {role}s.", "If they are one, spell them alike."
    ),
    "imputed_before_1980": Wording(
        "nondurable: the CEX starts in 1980, so the earlier years are imputed with the budget "
        "elasticity of 1992."
    ),
}

CODES = {
    "wild_values": Wording(
        "Some amounts are wild, over {ratio} times above or below the median: {samples}."
        "{shift:if: Without them, no limit of an interval moves by more than {shift:.3f}.}",
        "Correct any that are errors, and list any codes with {set:missing}.",
        each="{count:,} of {sample}, the wildest being {value:amount} in {year}",
    ),
    "labelled_codes": Wording(
        "labelled codes count as numbers: {labels:labels}.",
        "If they all mean 'missing', use {fix}.",
        lambda values, layout: _missing(values, layout, [code for code, _ in values["labels"]]),
    ),
    "nine_children": Wording(
        "9 counts as nine children, though nobody has seven.",
        _IF_A_CODE,
        lambda values, layout: _missing(values, layout, [9]),
    ),
    "negative_parts": Wording(
        "negative values such as {value:g} enter the sum ({rows:rows}).",
        "If they are codes, use {fix}.",
        lambda values, layout: _missing(values, layout, [{"max": max(values["value"], -1)}]),
    ),
    "top_code": Wording(
        "{value:,.10g} counts as an amount ({rows:rows}).",
        _IF_A_CODE,
        lambda values, layout: _missing(values, layout, [values["value"]]),
    ),
    "missing_as_group": Wording(
        "{names:quoted} is estimated as a group.",
        "If it means 'missing', use {fix}.",
        lambda values, layout: _missing(values, layout, values["names"]),
    ),
    "taken_as_missing": Wording(
        "{codes:list} was taken as a code for 'missing' ({rows:rows}).",
        "To confirm that, use {fix}.",
        lambda values, layout: _missing(values, layout, values["codes"]),
    ),
    "labels_as_numbers": Wording(
        "its labels are the numbers, and were used: code {code} stands for {label!r}."
    ),
    "words_as_numbers": Wording("words were read as numbers: {readings:readings}."),
    "missing_by_label": Wording("missing by their labels: {labels:labels} ({rows:rows})."),
    "words_as_missing": Wording("these count as missing: {words:quoted}."),
}

LOSSES = {
    "age_jumps": Wording(
        "Age and year move more than {years:.0f} years out of step in {pairs:,} of {all_pairs:,} "
        "pairs of rows. That may be another woman, so those pairs are left out, and the later rows "
        "count as new households.",
        "Check that {ids:quoted} follows one household and '{year}' counts years.",
    ),
    "age_jumps_kept": Wording(
        "Age and year move more than {years} years out of step in {rows:rows}. They stay, as the "
        "layout follows the paper's choice of sample."
    ),
    "repeats_dropped": Wording(
        "Households with two different rows for one time are left out of every wave "
        "({households:,} of them, with {rows:rows})."
    ),
    "price_unknown": Wording("{count:,} {unit} without a positive price are left out."),
    "control_unknown": Wording("{count:,} {unit} without the control '{name}' are left out."),
    "wealth_unknown": Wording(
        "{pairs:,} pairs without wealth or a positive income count as poorer."
    ),
    "role_absent": Wording("{roles:list} is left out: the data has no column '{name}'."),
    "role_unreadable": Wording("{roles:list} is left out: {error}"),
    "empty_column": Wording("it is empty in every row that is used."),
    "rows_without_ids": Wording("each row without an id counts as a household ({rows:rows})."),
    "exact_copies": Wording(
        "Exact copies count once: {rows:rows} with the same household, year and values as another. "
        "The first is in {first}."
    ),
    "given_twice": Wording(
        "Rows that were given twice count once: {rows:rows} of {waves:list}. The first copy is in "
        "{first}."
    ),
    "blank_in_a_filter": Wording(
        "The filter on '{name}' drops rows in which that column is blank: {rows:rows}"
        "{waves:if:, in {waves:list}}.",
        "If a blank should pass, fill it in.",
    ),
    "cluster_movers": Wording(
        "households that change cluster ({households:,}) are kept in their first."
    ),
}

IDLE = {
    "unmatched_code": Wording(
        "The code {code}, given as missing, matches nothing in {name:if:'{name}'}"
        "{name:unless:any column but the household and the year}.",
        "Correct it in {set:missing}, or leave it out.",
    ),
    "idle_filter": Wording(
        "The filter on '{name}' drops no row, so it has no effect.",
        "Compare it with the values in the file, or take it out of {set:filters}.",
    ),
    "unmatched_value": Wording(
        "{setting}: '{value}' matches nothing in column '{name}'.", "{did_you_mean}"
    ),
    "matched_in_any_case": Wording(
        "{setting}: '{value}' matches nothing in column '{name}'. It was taken to mean the value "
        "that differs only in upper and lower case."
    ),
    "overlapping_groups": Wording("The group '{name}' takes rows that an earlier group names too."),
    "unmatched_gap": Wording(
        "No two consecutive rows of a household are {gaps:list} years apart.",
        "Take that out of {set:wave_gap}.",
    ),
    "idle_control": Wording(
        "the control '{name}' never changes, so it has no effect.", "Check its columns."
    ),
    "idle_parity_cells": Wording(
        "{set:parity_cells} has no effect, as no young household has three waves in a row."
    ),
    "trim_ignored": Wording(
        "{set:trim} picks pairs by their consumption, which the proof does not allow, so these "
        "bounds ignore it. Only Jørgensen's are trimmed."
    ),
    "no_repeats": Wording(
        "{set:drop_repeats} has no effect, as no household has two rows for one time."
    ),
    "idle_setting": Wording(
        "The setting {set:{setting}} has no effect on {file}.", "Leave it out."
    ),
}
