SELECT COUNT(*)
FROM records
WHERE COALESCE(TRIM(unit), '') = '' OR unit <> TRIM(unit)
   OR individuals < 0 OR individuals <> FLOOR(individuals)
   OR (individuals IS NULL AND COALESCE(TRIM(species), '') <> '')
   OR (individuals > 0 AND (COALESCE(TRIM(species), '') = '' OR species <> TRIM(species)))
