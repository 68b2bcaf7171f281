create table peer (
  name            text primary key,
  url             text not null,
  secret          text not null,
  bits_per_second bigint
);
comment on table peer is 'The registered peers; the other members of a group need no row';

-- The next three mirror a node's memory, a moment late, and are never read back.
create table remote_peer (
  id                uuid primary key,
  member            text   not null,
  peer              text   not null,
  state             text   not null,
  cause             text   not null,
  round_trip_millis double precision,
  bits_per_second   bigint,
  received_bytes    bigint not null,
  sent_bytes        bigint not null
);
comment on table remote_peer is 'The remote table: the delay and bandwidth measured for each peer';

create table remote_block (
  id          uuid primary key,
  member      text    not null,
  peer        text    not null,
  title_id    uuid    not null,
  origin      text    not null,
  path        text    not null,
  first_block integer not null,
  last_block  integer not null,
  layers      integer not null
);
comment on table remote_block is 'The remote table: runs of blocks that peers have offered, with so many of their lowest layers';

create table mark (
  id          uuid primary key,
  member      text        not null,
  peer        text        not null,
  title_id    uuid        not null,
  origin      text        not null,
  path        text        not null,
  first_block integer     not null,
  last_block  integer     not null,
  layers      integer     not null,
  expires_at  timestamptz not null
);
comment on table mark is 'Runs of blocks in the cache table that are kept for a peer';

-- No reference to viewing: either row can be written first.
create table choice (
  viewing_id  uuid        not null,
  number      integer     not null,
  chosen_at   timestamptz not null,
  first_block integer     not null,
  last_block  integer     not null,
  layers      integer     not null,
  ahead       boolean     not null,
  way         text        not null,
  source      text        not null,
  name        text        not null,
  reason      text        not null,
  primary key (viewing_id, number)
);
create index choice_chosen_at on choice (chosen_at);
comment on table choice is 'Where each viewing''s blocks came from and why, for 30 days';
comment on column choice.ahead is 'Whether the blocks were prefetched; they have another row for when they were played';
comment on column choice.name is 'Of the peer or the origin; empty for the disk';
