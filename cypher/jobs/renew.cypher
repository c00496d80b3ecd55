// Returns nothing where the job is no longer ours: cancelled, expired or deleted.
MATCH (job:_FirmTrussJob {id: $id}) SET job.created = job.created
WITH job WHERE job.leaseUntil > timestamp()
SET job.status = $status, job.phase = $phase, job.progress = $progress, job.leaseUntil = timestamp() + $lease
RETURN job.cancelled IS NULL
