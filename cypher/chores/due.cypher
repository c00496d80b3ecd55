// A chore that names a job guards that job's unfinished work, and falls due when the job is over or its lease has run out.
MATCH (chore:_FirmTrussChore)
WHERE chore.format <= $format AND NOT EXISTS {
  MATCH (job:_FirmTrussJob {id: chore.job}) WHERE job.status IN ['QUEUED', 'RUNNING'] AND job.leaseUntil > timestamp()
}
RETURN chore.id, chore.plan ORDER BY chore.created
