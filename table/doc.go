// Package table turns the files, streams and database rows that users have into
// surveys.
//
// [ReadFile] reads a table of counts. That may be delimited text with species in
// rows, units in rows or one record on each line; a plain list of names or counts;
// BIOM 1.0 or 2.1; a QIIME 2 or Darwin Core archive; or a file of mothur, EstimateS,
// Bracken, MetaPhlAn, GBIF, iNaturalist, eBird or Camtrap DP. [ReadFrequencies] and
// [ReadIncidenceCounts] read data that are already summarised, and [ReadGroups] reads
// sample metadata. Any of them may be compressed with gzip. Package xlsx reads
// workbooks.
//
// A [Table] can also be filled record by record, or from a database with [Scan].
// [Table.Abundance], [Table.Incidence] and [Table.Sites] then give the surveys.
//
// # Reading without guessing
//
// The format is found from the content: the encoding, the line ends, the
// delimiter, and any title or comments above the header. The layout is found
// only where the header names it, and never from the table's shape.
//
// A cell is a count if it is within 10⁻⁶ of a whole number, and an empty cell is
// 0. Whatever else is in a file is either passed over by a rule, which
// [Table.Notes] then reports, or refused with an [Error] that gives the place
// and the remedy. The rules are listed in docs/data.md.
package table
