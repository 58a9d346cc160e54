SELECT k, COUNT(*) AS f
FROM (
  SELECT COUNT(DISTINCT unit) AS k
  FROM records
  WHERE individuals > 0 AND species IS NOT NULL
  GROUP BY species
) AS per_species
GROUP BY k
