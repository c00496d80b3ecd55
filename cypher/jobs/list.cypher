MATCH (job:_FirmTrussJob) WHERE ($id IS NULL OR job.id = $id) AND ($graph IS NULL OR job.graph = $graph)
RETURN properties(job), timestamp() ORDER BY job.created DESC
