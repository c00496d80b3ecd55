// From here on the job can no longer withdraw it.
MATCH (chore:_FirmTrussChore {id: $id}) SET chore.created = chore.created
WITH chore REMOVE chore.job
RETURN count(*)
