// From here on the job can no longer withdraw it.
MATCH (task:_FirmTrussChore {id: $id}) SET task.created = task.created
WITH task REMOVE task.job
RETURN count(*)
