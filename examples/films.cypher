// Made-up people and films, for docs/guide-films.md.
UNWIND [
  {title: 'The Salt Road', year: 2015, director: 'Esme Lindqvist',
   cast: ['Ada Okoro', 'Bruno Salas', 'Chiara Voss', 'Dev Malhotra', 'Farid Noor']},
  {title: 'Winter Orchard', year: 2017, director: 'Esme Lindqvist',
   cast: ['Ada Okoro', 'Bruno Salas', 'Chiara Voss', 'Dev Malhotra', 'Greta Holm']},
  {title: 'Empire of Glass', year: 2019, director: 'Jonas Reik',
   cast: ['Ada Okoro', 'Farid Noor', 'Kira Sato', 'Leo Marsh', 'Mina Adeyemi', 'Nils Ober', 'Oona Reyes', 'Pavel Dunn',
          'Rosa Keel']},
  {title: 'A Quiet Ferry', year: 2020, director: 'Esme Lindqvist',
   cast: ['Ada Okoro', 'Bruno Salas', 'Chiara Voss', 'Dev Malhotra', 'Hugo Brandt', 'Ines Prado']},
  {title: 'Night Market', year: 2021, director: 'Jonas Reik',
   cast: ['Greta Holm', 'Kira Sato', 'Leo Marsh', 'Mina Adeyemi']},
  {title: 'Paper Moons', year: 2023, director: 'Jonas Reik',
   cast: ['Hugo Brandt', 'Kira Sato', 'Leo Marsh', 'Mina Adeyemi']}
] AS row
MERGE (film:Film {title: row.title, year: row.year})
MERGE (director:Artist {name: row.director})
MERGE (director)-[:DIRECTED]->(film)
FOREACH (name IN row.cast |
  MERGE (actor:Artist {name: name})
  MERGE (actor)-[:ACTED_IN]->(film)
);
