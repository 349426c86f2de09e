"""The inventory of a folder of result files: what each file is, before anything is scored."""

from nimmo_ref.files.inventory.entries import Entry, Inventory
from nimmo_ref.files.inventory.scores import score_inventory
from nimmo_ref.files.inventory.survey import take_inventory

__all__ = ["Entry", "Inventory", "score_inventory", "take_inventory"]
