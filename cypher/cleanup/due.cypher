// A task that names a job guards that job's unfinished work, and falls due when the job is over or its lease has run out.
MATCH (task:_FirmTrussChore)
WHERE task.format <= $format AND NOT EXISTS {
  MATCH (job:_FirmTrussJob {id: task.job}) WHERE job.status IN ['QUEUED', 'RUNNING'] AND job.leaseUntil > timestamp()
}
WITH task.id AS id, task.plan AS plan, task.created AS created
// One that another server is just finishing has lost its properties.
WHERE id IS NOT NULL AND plan IS NOT NULL
RETURN id, plan ORDER BY created
