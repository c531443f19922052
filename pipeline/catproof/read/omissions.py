"""What a file holds and a person does not see. It is left out and named, unless a hint takes it in."""

from collections import Counter
from collections.abc import Collection, Iterable

from catproof.model.document import Remark, Topic
from catproof.read.ledger import Passage, figures_in, unaccounted

_LONGEST_QUOTE = 200


class Omissions:
    def __init__(self, included: Collection[str] = ()) -> None:
        self.included = included
        self.remarks: list[Remark] = []
        self._hidden_figures: Counter[str] = Counter()

    def leaves_out(self, topic: Topic, page: int, place: str, text: str) -> bool:
        """Whether to leave this out."""
        if topic in self.included:
            return False
        if text.strip():
            self.tell(topic, page, place, text)
            self._hidden_figures.update(figures_in(text))
        return True

    @property
    def hidden_digits(self) -> int:
        """How many were left out since the last account."""
        return sum(map(len, self._hidden_figures.elements()))

    def account_for(self, passages: Iterable[Passage], read: Iterable[str]) -> None:
        """Tell of the figures in these passages that were neither read nor left out since the last account."""
        self.remarks += unaccounted(passages, read, self._hidden_figures)
        self._hidden_figures = Counter()

    def tell(self, topic: Topic, page: int, place: str, text: str) -> None:
        """The cells of one row make one remark."""
        if self.remarks and self.remarks[-1][:3] == (topic, page, place):
            text = f"{self.remarks.pop().text} {text}"
        self.remarks.append(Remark(topic, page, place, " ".join(text[: 5 * _LONGEST_QUOTE].split())[:_LONGEST_QUOTE]))
