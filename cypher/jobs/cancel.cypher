MATCH (job:_FirmTrussJob {id: $id}) WHERE job.leaseUntil > timestamp() SET job.cancelled = true
