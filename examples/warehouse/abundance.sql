SELECT k, COUNT(*) AS f
FROM (
  SELECT SUM(individuals) AS k
  FROM records
  WHERE individuals > 0 AND species IS NOT NULL
  GROUP BY species
) AS per_species
GROUP BY k
