"""Can this person drive today? The answer rests on the commands that the chair would have got."""

from neurohelm.decoding.assessment import standards
from neurohelm.decoding.assessment.tally import Tally
from neurohelm.decoding.model import Validation, Verdict
from neurohelm.decoding.policy import Policy
from neurohelm.decoding.selection.stopping import DEFAULT_RULE

LEAST_AUC_BOUND = 0.6
USEFUL_AUC = 0.7
USEFUL_GAIN = 0.4
"""Of the way from chance to perfect: 70 % of two items, 55 % of four."""

_RECORD_MORE = "Record another block."
_NO_TRIALS = (
    "The response is clear, but without trials of attending and of rest, nothing shows which commands the "
    "chair would get. The model drives only the simulator until it passes a check."
)
_NO_REST_TO_TELL_FROM = (
    "Too few commands would come to drive with, and there is too little rest to tell them from. "
    "Record another block, with rest trials. If a file has its own marker for rest, rename it to trial/idle."
)
_CHECK_FIRST = "It must pass a short check before the subject drives."
_GIVE_UP = (
    "That is not usable, and more of the same is unlikely to help. "
    "Check the electrodes and that the task was understood, or try another protocol."
)


def give_verdict(figures: Validation, policy: Policy) -> tuple[Verdict, str]:
    """The reason opens with one sentence of what was found."""
    tally = figures.tally
    if tally and tally.asked:
        finding, problem = _commands_found(tally), _poor_commands(figures, tally, policy)
        if policy.can_rest and str(figures.policy) != str(policy):
            return "simulator only", (
                f"This model was judged for {figures.policy}, and keeps no trials to judge it for {policy}. "
                "It drives only the simulator until it passes a check or is trained again."
            )
        if not problem and (doubt := _rest_unknown(tally, policy)):
            return "simulator only", f"{finding} {doubt}"
        if not problem and figures.needs_check:
            return "unchecked", f"{finding} That may do{_with_fewer_items(figures, tally)}. {_CHECK_FIRST}"
        if not problem:
            return "ready", f"{finding} That is good enough to drive{_with_fewer_items(figures, tally)}."
    else:
        finding, problem = _stimuli_found(figures), _unclear_response(figures)
        if not problem:
            return "simulator only", f"{finding} {_NO_TRIALS}"
    if is_hopeless(figures):
        return "try another paradigm", f"{finding} {_GIVE_UP}"
    return "record more", f"{finding} {problem}"


def is_hopeless(figures: Validation) -> bool:
    """Whether even the upper bound of the score is too low to drive with."""
    if figures.auc_upper is not None:
        return figures.auc_upper < USEFUL_AUC
    if figures.accuracy_upper is None or figures.chance is None:
        return False
    return figures.accuracy_upper < figures.chance + USEFUL_GAIN * (1 - figures.chance)


def _commands_found(tally: Tally) -> str:
    at_rest = f", and {tally.false_commands or 'none'} came in {tally.rests} rests" * bool(tally.rests)
    wrong = tally.wrong or "none"
    return f"{tally.right} of {tally.asked} cues got the right command, {wrong} a wrong one{at_rest}."


def _stimuli_found(figures: Validation) -> str:
    return f"A target stood out from another stimulus {figures.score:.0%} of the time; guessing gives 50%."


def _unclear_response(figures: Validation) -> str:
    if (figures.auc_lower or 0) < LEAST_AUC_BOUND or figures.score < USEFUL_AUC:
        return f"The response may be luck or too weak, so the model is not usable yet. {_RECORD_MORE}"
    if figures.auc_against_rest is not None and figures.auc_against_rest < USEFUL_AUC:
        return (
            "Targets stood out almost as much when the subject was resting, so the model is not usable. "
            "Remind them to ignore the stimuli at rest, and record another block."
        )
    return ""


def _poor_commands(figures: Validation, tally: Tally, policy: Policy) -> str:
    if figures.is_confounded:
        return (
            "But the items were recorded one after the other, so a drift of the EEG could pass for them, "
            "and the model is not usable. Record a calibration in which they take turns."
        )
    scores_stimuli = figures.auc_lower is not None
    if scores_stimuli and (problem := _unclear_response(figures)):
        return problem
    if policy.can_rest and not standards.is_quiet(tally, steers=policy.steers):
        return f"The chair would move while the subject rests. {_remedy(policy, 'raise')}"
    if not standards.is_seldom_wrong(tally):
        return f"Too many commands would be wrong. {_remedy(policy, 'raise')}"
    if not standards.answers_enough(tally):
        if tally.rests < standards.LEAST_RESTS:
            return _NO_REST_TO_TELL_FROM
        return f"Too few commands would come to drive with. {_remedy(policy, 'lower')}"
    if weak := standards.weak_items(tally, one_detector=scores_stimuli):
        return f"Too few commands would come for {', '.join(weak)}. {_RECORD_MORE}"
    if tally.asked < standards.LEAST_CUES or not (scores_stimuli or standards.is_beyond_luck(tally)):
        return f"With so few trials that may be luck, so the model is not usable yet. {_RECORD_MORE}"
    return ""


def _remedy(policy: Policy, verb: str) -> str:
    heeds_caution = policy.steers or policy.rule["name"] == DEFAULT_RULE
    return f"Record another block, or {f'{verb} the caution' if heeds_caution else f'choose {DEFAULT_RULE}'}."


def _rest_unknown(tally: Tally, policy: Policy) -> str:
    if not policy.can_rest:
        return (
            f"But the rule {policy.rule['name']} commands while the subject rests, so it drives only "
            f"the simulator. For a real robot, choose {DEFAULT_RULE}."
        )
    if tally.rests < standards.LEAST_RESTS:
        return (
            "But too little rest was recorded to show that the chair would stand still, so the model may "
            "drive only the simulator. Record another block, with rest trials."
        )
    return ""


def _with_fewer_items(figures: Validation, tally: Tally) -> str:
    if not figures.items_left_out:
        return ""
    kept = " and ".join(tally.cues) + " against rest" * (len(tally.cues) == 1)
    return f", but only with {kept}: {', '.join(figures.items_left_out)} could not be told apart"
