// A task that names a job guards that job's unfinished work, and falls due when the job is over or its lease has run out.
MATCH (task:_FirmTrussChore)
WHERE task.format <= $format AND NOT EXISTS {
  MATCH (job:_FirmTrussJob {id: task.job}) WHERE job.status IN ['QUEUED', 'RUNNING'] AND job.leaseUntil > timestamp()
}
RETURN task.id, task.plan ORDER BY task.created
