MATCH (task:_FirmTrussChore {id: $id}) SET task.created = task.created
WITH task WHERE task.job IS NOT NULL
DETACH DELETE task
RETURN count(*)
