MATCH (task:_FirmTrussChore {id: $id}) DETACH DELETE task
