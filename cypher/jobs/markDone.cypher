// Returns nothing where the job has been shown as ended already.
MATCH (job:_FirmTrussJob {id: $id}) SET job.created = job.created
WITH job WHERE job.leaseUntil > timestamp()
SET job.updated = timestamp()
RETURN job.id
