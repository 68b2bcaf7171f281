-- Any other encoding would refuse some viewer's text, and with it an audit record.
do $$
begin
  if current_setting('server_encoding') not in ('UTF8', 'SQL_ASCII') then
    raise exception 'Lamina needs a database with the encoding UTF8, not %',
      current_setting('server_encoding');
  end if;
end
$$;

create table origin (
  name         text primary key,
  url          text not null,
  username     text,
  password     text,
  transport    text not null,
  max_sessions integer check (max_sessions > 0),
  check ((username is null) = (password is null))
);
comment on table origin is 'The upstreams that an administrator registered';

create table policy (
  name  text primary key,
  value text not null
);
comment on table policy is 'One row for each field of the policy that was set; the others have their defaults';

-- No index holds a path: it may be longer than a B-tree entry.
create table title (
  id              uuid primary key,
  origin          text not null references origin on delete cascade,
  path            text not null,
  edition         uuid not null,
  media           text not null,
  duration_micros bigint
);
create index title_by_origin on title (origin);
comment on table title is 'The titles that the cache knows';
comment on column title.path is 'What follows the origin''s name and its slash, query included';
comment on column title.edition is 'Names the content: it changes when the title changes at its origin';
comment on column title.media is 'The media sections of the title''s SDP';

create table block (
  title_id     uuid      not null references title on delete cascade,
  number       integer   not null,
  start_micros bigint    not null,
  start_print  integer   not null,
  end_micros   bigint    not null,
  end_print    integer   not null,
  last         boolean   not null,
  layer_bytes  bigint[]  not null,
  held_layers  integer[] not null,
  primary key (title_id, number)
);
comment on table block is 'The cache table: each block with at least one segment on disk';
comment on column block.start_print is 'A fingerprint of the block''s first key frame; 0 if there is none';
comment on column block.end_print is 'A fingerprint of the next block''s first key frame; 0 if there is none';
comment on column block.layer_bytes is 'The size of each layer''s segment, on disk or not, from layer 0 up';
comment on column block.held_layers is 'The layers whose segments are on disk';

create view segment as
select b.title_id, t.origin, t.path, t.edition, b.number as block, held.layer,
       b.layer_bytes[held.layer + 1] as bytes, b.start_micros, b.end_micros
from block b
join title t on t.id = b.title_id
cross join unnest(b.held_layers) as held (layer);
comment on view segment is 'The cache table with one row for each segment on disk';

-- No reference to origin or title: an audit record outlives both.
create table viewing (
  id              uuid primary key,
  run             uuid        not null,
  origin          text        not null,
  path            text        not null,
  address         text        not null,
  port            integer     not null,
  player          text        not null,
  transport       text        not null,
  started_at      timestamptz not null,
  ended_at        timestamptz,
  cause           text,
  interrupted     boolean     not null,
  position_micros bigint      not null,
  bytes           bigint      not null,
  cached_bytes    bigint      not null,
  check ((ended_at is null) = (cause is null))
);
create index viewing_by_start on viewing (started_at);
create index viewing_open on viewing (run) where ended_at is null;
comment on table viewing is 'Who watched what: one row for each RTSP session';
comment on column viewing.run is 'Names the stretch from the node''s start to its stop in which the viewing took place';
comment on column viewing.player is 'The User-Agent header: the viewer''s own text';
comment on column viewing.interrupted is 'The node stopped without recording the end: ended_at is when it started again, and the counts are those of the viewing''s start';
comment on column viewing.bytes is 'RTP bytes sent, headers included';
comment on column viewing.cached_bytes is 'The part of bytes that came from disk';
