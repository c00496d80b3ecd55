MATCH (chore:_FirmTrussChore {id: $id}) SET chore.created = chore.created
WITH chore WHERE chore.job IS NOT NULL
DETACH DELETE chore
RETURN count(*)
