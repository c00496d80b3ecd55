// Returns nothing where a job of this kind is under way on the graph. Also forgets all but the latest finished jobs.
CALL () {
  MATCH (old:_FirmTrussJob {graph: $graph}) WHERE old.leaseUntil <= timestamp()
  WITH old ORDER BY old.created DESC SKIP 20
  DETACH DELETE old
}
WITH 1 AS one
WHERE NOT EXISTS { MATCH (other:_FirmTrussJob {graph: $graph, kind: $kind}) WHERE other.leaseUntil > timestamp() }
CREATE (job:_FirmTrussJob {
  id: $id, graph: $graph, kind: $kind, status: 'QUEUED', progress: 0.0, created: timestamp(),
  leaseUntil: timestamp() + $lease
})
RETURN properties(job), timestamp()
