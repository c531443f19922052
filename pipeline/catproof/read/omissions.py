"""What a file holds and a person does not see. It is left out and named, unless a hint takes it in."""

from collections.abc import Collection

from catproof.model.document import Remark, Topic

_LONGEST_QUOTE = 200


class Omissions:
    def __init__(self, included: Collection[str] = ()) -> None:
        self.included = included
        self.remarks: list[Remark] = []

    def leaves_out(self, topic: Topic, page: int, place: str, text: str) -> bool:
        """Whether to leave this out."""
        if topic in self.included:
            return False
        if text.strip():
            self.tell(topic, page, place, text)
        return True

    def tell(self, topic: Topic, page: int, place: str, text: str) -> None:
        """The cells of one row make one remark."""
        if self.remarks and self.remarks[-1][:3] == (topic, page, place):
            text = f"{self.remarks.pop().text} {text}"
        self.remarks.append(Remark(topic, page, place, " ".join(text[: 5 * _LONGEST_QUOTE].split())[:_LONGEST_QUOTE]))
