create table standing (
  title_id uuid primary key references title on delete cascade,
  edition  uuid  not null,
  memory   bytea not null
);
comment on table standing is 'What the policies remember of how each title has been watched';
comment on column standing.edition is 'The memory counts only while this is the title''s edition';
comment on column standing.memory is 'Its first byte is the version of its format';

create table standing_layer (
  title_id       uuid             not null references standing on delete cascade,
  layer          integer          not null,
  popularity     double precision not null,
  weighted_hit   double precision not null,
  layer_weighted double precision not null,
  locked         boolean          not null,
  primary key (title_id, layer)
);
comment on table standing_layer is 'The rows of the view popularity';

create view popularity as
select l.title_id, t.origin, t.path, l.layer, l.popularity, l.weighted_hit, l.layer_weighted, l.locked
from standing_layer l
join standing s on s.title_id = l.title_id
join title t on t.id = s.title_id and t.edition = s.edition;
comment on view popularity is 'The popularity table: one row for each layer of each title that has been played or preloaded';
comment on column popularity.popularity is 'By the policy''s measure: weighted_hit or layer_weighted';
comment on column popularity.locked is 'A viewing under way has played the layer';

-- No reference to title: a pin belongs to a name, and a failed preload has to say that its title went.
create table pin (
  title_id uuid primary key,
  origin   text not null,
  path     text not null
);
comment on table pin is 'The titles that are never evicted';

create table preload (
  title_id        uuid primary key,
  number          bigint  not null,
  origin          text    not null,
  path            text    not null,
  edition         uuid    not null,
  duration_micros bigint  not null,
  until_micros    bigint  not null,
  off_peak        boolean not null,
  state           text    not null check (state in ('open', 'done', 'failed')),
  cause           text    not null
);
create index preload_by_number on preload (number);
comment on table preload is 'The orders to fetch a title before anyone asks for it';
comment on column preload.number is 'Rises in the order in which they were given';
comment on column preload.until_micros is 'How much of the title''s start is wanted';
comment on column preload.cause is 'Why it failed; otherwise empty';

create table history (
  viewing_id             uuid primary key references viewing on delete cascade,
  title_id               uuid               not null,
  duration_micros        bigint             not null,
  block_seconds          double precision   not null,
  lead_in_seconds        double precision   not null,
  layer_bytes_per_second double precision[] not null
);
comment on table history is 'For each ended viewing that played something: what its title was like then';
comment on column history.block_seconds is 'The mean length of a block';
comment on column history.lead_in_seconds is 'How long before a wanted block a fill has to begin';
comment on column history.layer_bytes_per_second is 'From layer 0 up; 0 if no whole block had passed through the node';

create table stretch (
  viewing_id  uuid        not null references history on delete cascade,
  number      integer     not null,
  started_at  timestamptz not null,
  from_micros bigint      not null,
  to_micros   bigint      not null,
  layers      integer     not null,
  primary key (viewing_id, number)
);
create index stretch_by_start on stretch (started_at, viewing_id, number);
comment on table stretch is 'What a viewing played without a pause, a seek or a change of layers';
