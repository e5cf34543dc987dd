import { readFile } from 'node:fs/promises';
import Papa from 'papaparse';
import pg from 'pg';
import { chinookFile } from '../fixtures/chinook/chinookDir.js';

const ADDRESS = 'address text, city text, state text, country text, postal_code text';

/** In the order of the files' columns. As in the published database, no key has a default. */
const COLUMNS = {
  Artist: 'artist_id int primary key, name varchar(120)',
  Album: 'album_id int primary key, title varchar(160) not null, artist_id int not null references artist',
  Genre: 'genre_id int primary key, name text',
  MediaType: 'media_type_id int primary key, name text',
  Track: `track_id int primary key, name text not null, album_id int references album,
    media_type_id int not null references media_type, genre_id int references genre, composer text,
    milliseconds int not null, bytes int, unit_price numeric(10, 2) not null`,
  Playlist: 'playlist_id int primary key, name text',
  PlaylistTrack:
    'playlist_id int references playlist, track_id int references track, primary key (playlist_id, track_id)',
  Employee: `employee_id int primary key, last_name text not null, first_name text not null, title text,
    reports_to int references employee, birth_date timestamp, hire_date timestamp, ${ADDRESS}, phone text, fax text, email text`,
  Customer: `customer_id int primary key, first_name text not null, last_name text not null, company text, ${ADDRESS},
    phone text, fax text, email text not null, support_rep_id int references employee`,
  Invoice: `invoice_id int primary key, customer_id int not null references customer, invoice_date timestamp not null,
    ${ADDRESS.replace(/\w+ text/g, 'billing_$&')}, total numeric(10, 2) not null`,
  InvoiceLine: `invoice_line_id int primary key, invoice_id int not null references invoice,
    track_id int not null references track, unit_price numeric(10, 2) not null, quantity int not null`,
};

/** The statements that make Chinook from its CSV files. */
export async function chinookSql(): Promise<string> {
  const statements = Object.entries(COLUMNS).map(async ([name, columns]) => {
    const table = name.replace(/(?<=.)[A-Z]/g, '_$&').toLowerCase();
    const [, ...rows] = Papa.parse<string[]>(await readFile(chinookFile(name), 'utf8'), {
      skipEmptyLines: true,
    }).data;
    const values = rows.map(
      (row) => `(${row.map((cell) => (cell ? pg.escapeLiteral(cell) : 'null')).join()})`,
    );
    return `create table ${table} (${columns}); insert into ${table} values ${values.join()};`;
  });
  return (await Promise.all(statements)).join('\n');
}
