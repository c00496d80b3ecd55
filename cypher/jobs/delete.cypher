MATCH (job:_FirmTrussJob {id: $id}) DETACH DELETE job
