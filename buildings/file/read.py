"""From text to a building file that has passed every check."""

import json
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import Any

from ..library.spec import Catalogue
from ..problems import InputError, Problem, shortened
from .checks import problems_in
from .messages import place_of, validated
from .schema import FORMAT, BuildingFile, State
from .variants import in_state

Document = dict[str, Any]

# Given the references that a building uses, gives a catalogue that holds all the known ones.
Lookup = Callable[[Collection[str]], Catalogue]


@dataclass(frozen=True)
class Checked:
    """A valid building file, with exactly the library components that it uses."""

    file: BuildingFile
    components: Catalogue

    @property
    def document(self) -> Document:
        return self.file.model_dump(exclude_unset=True)

    def in_state(self, state: State) -> "Checked":
        return replace(self, file=in_state(self.file, state))


def check(document: Any, lookup: Lookup) -> Checked:
    if not isinstance(document, dict) or "format" not in document:
        raise InputError(f'This is not a building file: it has no "format": "{FORMAT}".')
    file = validated(BuildingFile, document)
    references = file.references
    own = file.components or {}
    catalogue = {**lookup(references - own.keys()), **own}
    found = [Problem(text, at, place_of(document, at)) for at, text in problems_in(file, catalogue)]
    if found:
        raise InputError(*found)
    return Checked(file, {reference: catalogue[reference] for reference in sorted(references)})


def parse_json(text: str) -> Any:
    if not text.strip():
        raise InputError("The file is empty.")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(Problem(f"This is not valid JSON: {error.msg}.", place=place)) from None
    except RecursionError:
        raise InputError("The JSON is nested too deeply.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("The JSON holds a number with too many digits.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> Document:
    """Python would keep the last of two equal keys and lose the first without a word."""
    result = dict(pairs)
    if len(result) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        owner = f" of “{shortened(result['name'])}”" if "name" in result else ""
        raise InputError(f"The key “{shortened(key)}”{owner} is given twice.")
    return result


def to_json(document: Document) -> str:
    return json.dumps(document, indent=1, ensure_ascii=False) + "\n"
