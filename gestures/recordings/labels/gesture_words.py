"""Words that tell the name of a gesture from that of a person, a day or a take."""

import re

from gestures.vocabulary import KNOWN_GESTURES

_REST = re.compile(
    r"rest(ing)?|relax(ed|ing)?|neutral|idle|baseline|no ?(motion|movement|gesture)"
    r"|ruhe|repos|reposo|riposo|descanso"
)
_GESTURE = re.compile(
    "|".join(KNOWN_GESTURES)
    + r"|(flex|exten[ds]|pronat|supinat|abduct|adduct|rotat|clench|squeez|grasp|grip|pinch|spread"
    r"|contract|releas|point|cylind|spher|scissor)\w*|clos(e|ed|ing)|open(ed|ing)|wave(in|out)?"
    r"|hand(open|close)|thumbs?(up|down)?|index|middle|ring|little|pinky|fingers?|palm(ar)?|hook|tip"
    r"|tripod|lateral|power|peace|victory|ok(ay)?|snap|tap|punch|up|down|stone"
    r"|faust|offen|poing|ouverte?|puño|abiert[ao]|cerrad[ao]|pugno|apert[ao]|fechad[ao]"
)
_BOOKKEEPING = re.compile(
    r"s?emg|myo|data(set)?|raw|signals?|recordings?|rec|records?|log|files?|output|csv|txt|copy|new"
    r"|reps?|repetitions?|trials?|takes?|runs?|sessions?|ses|sess|days?|weeks?|visits?|attempt|set"
    r"|subjects?|subj|sub|users?|patients?|participants?|person|samples?|part|block|round|task"
    r"|train(ing)?|test(ing)?|val(idation)?|calibration|filtered|processed|final|backup|hz|exp"
    r"|experiment|sheet|tabelle|feuil|hoja|foglio|planilha|blad|arkusz|лист|before|after|pre|post"
    r"|(mon|tues|wednes|thurs|fri|satur|sun)day|today|yesterday|morning|evening|am|pm|male|female"
    r"|channels?|ch|positions?|opensignals|openbci|brainflow|converted"
)
_CLASS = re.compile(r"class(e|es)?|gestures?|labels?|movements?|motions?|poses?|g|m|c")


def is_rest_word(label: str) -> bool:
    return bool(_REST.fullmatch(" ".join(re.findall(r"[^\W_]+", label.casefold()))))


def is_gesture_word(word: str) -> bool:
    return bool(_GESTURE.fullmatch(word.casefold())) or is_rest_word(word)


def is_bookkeeping_word(word: str) -> bool:
    return bool(_BOOKKEEPING.fullmatch(word.casefold()))


def is_counted_word(word: str) -> bool:
    """Whether a number beside it tells which gesture it is, as in `finger2`."""
    return bool(re.fullmatch(r"fingers?|digits?|signs?|numbers?|grip|grasp", word.casefold()))


def is_class_word(word: str) -> bool:
    """Whether a number after it is a gesture's, as in `class_3` or `G3`."""
    return bool(_CLASS.fullmatch(word.casefold()))
