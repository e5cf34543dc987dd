-- The tables behind the models in test/fixtures/invoices.ts.
create table invoice (id serial primary key, title text);

create table item (
  id serial primary key,
  invoice_id integer not null references invoice on delete cascade,
  name text not null unique,
  quantity integer check (quantity >= 1),
  price numeric,
  position integer,
  unique (invoice_id, position)
);

create table remark (
  id serial primary key,
  item_id integer references item on delete set null,
  text text not null
);

create table delivery (
  id serial primary key,
  invoice_id integer unique references invoice on delete cascade,
  name text not null,
  days integer,
  code text
);

create table label (id text primary key, name text);

create table invoice_label (
  id serial primary key,
  invoice_id integer not null references invoice on delete cascade,
  label_id text not null references label on delete cascade
);

-- Deleting an item named "kept" changes nothing, as under a policy that allows no deletes.
create function keep_item() returns trigger language plpgsql as $$ begin return null; end $$;
create trigger keep_item before delete on item for each row when (old.name = 'kept') execute function keep_item();
