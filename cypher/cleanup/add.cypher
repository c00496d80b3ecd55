CREATE (:_FirmTrussChore {id: $id, format: $format, plan: $plan, job: $job, created: timestamp()})
