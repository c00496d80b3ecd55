MATCH (job:_FirmTrussJob {id: $id})
SET job.status = $status, job.error = $error, job.report = $report, job.phase = null, job.leaseUntil = 0,
  job.progress = CASE WHEN $status = 'SUCCEEDED' THEN 1.0 ELSE job.progress END
