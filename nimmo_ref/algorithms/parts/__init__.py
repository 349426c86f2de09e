"""Steps that several algorithms share: sorting into fronts, crowding and mating."""
