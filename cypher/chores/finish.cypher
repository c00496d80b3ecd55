MATCH (chore:_FirmTrussChore {id: $id}) DETACH DELETE chore
