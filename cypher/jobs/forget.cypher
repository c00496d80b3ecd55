MATCH (job:_FirmTrussJob {graph: $graph}) WHERE job.kind = 'INDEX' OR job.leaseUntil <= timestamp() DETACH DELETE job
