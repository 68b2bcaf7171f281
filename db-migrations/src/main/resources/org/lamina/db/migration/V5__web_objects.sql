-- No reference to origin: rows are written a moment late, when their origin may be gone.
create table web_object (
  id           uuid primary key,
  origin       text        not null,
  source       text        not null,
  path         text        not null,
  variant      text        not null,
  status       integer     not null,
  fields       text        not null,
  validator    text        not null,
  length       bigint,
  requested_at timestamptz not null,
  received_at  timestamptz not null,
  used_at      timestamptz not null
);
comment on table web_object is 'The stored responses of http(s) origins; the files tell which of their slices are on disk';
comment on column web_object.source is 'The origin''s URL when the response was fetched';
comment on column web_object.path is 'What follows the origin''s name and its slash, query included';
comment on column web_object.variant is 'A digest of the request''s fields that Vary names; empty without Vary';
comment on column web_object.fields is 'The response''s header fields, one a line: the origin''s own text';
comment on column web_object.validator is 'The strong ETag or Last-Modified that came with the bytes; empty if none did';
comment on column web_object.length is 'Of the whole body; null while a chunked one is arriving';
