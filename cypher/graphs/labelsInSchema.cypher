SHOW INDEXES YIELD entityType, labelsOrTypes WHERE entityType = 'NODE' AND labelsOrTypes IS NOT NULL RETURN labelsOrTypes
