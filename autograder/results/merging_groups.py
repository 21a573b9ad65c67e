"""Bring another copy's judgements of groups into this one."""

from .groups import Judgement
from .store import Store


def merge_judgements(store: Store, other: Store) -> tuple[int, dict[str, str]]:
    """Inside a transaction. Returns how many were taken, and the conflicts, where ours stand."""
    own, taken, conflicts = store.judgements(), 0, {}
    for group, theirs in other.judgements().items():
        ours = own.get(group)
        if ours and (ours.id == theirs.id or theirs.id in ours.replaces):
            continue
        if ours and ours.id not in theirs.replaces:
            if None not in (ours.share, theirs.share) and ours.share != theirs.share:
                conflicts[f"the group {group} (press g)"] = f"{_summary(ours)}; {_summary(theirs)}"
                rivals = {r.id: r for r in (*ours.rivals, theirs.model_copy(update={"rivals": []}))}
                store.set_judgement(ours.model_copy(update={"rivals": list(rivals.values())}))
                continue
            theirs = _combined(ours, theirs)
        store.set_judgement(theirs)
        taken += 1
    return taken, conflicts


def _combined(ours: Judgement, theirs: Judgement) -> Judgement:
    judged = [judgement for judgement in (ours, theirs) if judgement.share is not None] or [ours]
    both = {
        "comment": "\n\n".join(dict.fromkeys(j.comment for j in judged if j.comment)),
        "left_out": sorted({*ours.left_out, *theirs.left_out}),
        "replaces": [*ours.replaces, ours.id, *theirs.replaces, theirs.id],
    }
    return judged[0].model_copy(update=both)


def _summary(judgement: Judgement) -> str:
    return f"{judgement.share:.0%} from {judgement.marker or 'an unnamed marker'}"
