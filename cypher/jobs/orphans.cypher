// Ended jobs of graphs that do not exist, such as failed first imports, once their callers have had time to ask.
MATCH (job:_FirmTrussJob)
WHERE job.leaseUntil <= timestamp() AND job.created < timestamp() - $age
  AND NOT EXISTS { (:_FirmTrussGraph {name: job.graph}) }
RETURN job.id
