alter table viewing
  add column account        text,
  add column peer           text,
  add column thinned        boolean generated always as (dropped_pictures > 0) stored,
  add column startup_micros bigint,
  add column freezes        bigint,
  add column frozen_micros  bigint,
  add column played_micros  bigint;
comment on column viewing.account is 'The viewer account that it proved; null if it proved none';
comment on column viewing.peer is 'The registered peer that the viewer proved to be; null for any other viewer';
comment on column viewing.thinned is 'Whether pictures were left out; null where pictures is';
comment on column viewing.startup_micros is 'From the viewer''s first request for the title until its first key frame was written; null if none was, or its end did not record it';
comment on column viewing.freezes is 'How often a frame was due and there was none to send; null if it never played, or its end did not record it';
comment on column viewing.frozen_micros is 'The length of the freezes together; null where freezes is';
comment on column viewing.played_micros is 'The media time that was sent, without what seeks passed over; null where freezes is';

-- No table below refers to origin, peer or title: the counts outlive them.
create table traffic (
  day                  date   not null,
  origin               text   not null,
  member               text   not null,
  delivered_bytes      bigint not null default 0,
  cached_bytes         bigint not null default 0,
  peer_delivered_bytes bigint not null default 0,
  origin_bytes         bigint not null default 0,
  peer_bytes           bigint not null default 0,
  web_delivered_bytes  bigint not null default 0,
  web_cached_bytes     bigint not null default 0,
  web_origin_bytes     bigint not null default 0,
  primary key (day, origin, member)
);
comment on table traffic is 'Bytes by day and origin, counted as they flow. What members of a group relay to each other is left out, so their rows can be summed';
comment on column traffic.day is 'In UTC';
comment on column traffic.member is 'The member of a group that counted it; empty on a single node';
comment on column traffic.delivered_bytes is 'RTP bytes sent to viewers, headers included, as in viewing.bytes';
comment on column traffic.cached_bytes is 'The part of delivered_bytes that came from this member''s disk';
comment on column traffic.peer_delivered_bytes is 'The part of delivered_bytes that came straight from the disk of a peer or another member';
comment on column traffic.origin_bytes is 'All that fills read from the origin (media, RTCP and RTSP; with lead-ins, prefetches, preloads and failed fills), and the segments taken from an origin that is a peer. For a library, the media read from its files';
comment on column traffic.peer_bytes is 'Segments taken from registered peers other than the origin itself';
comment on column traffic.web_delivered_bytes is 'The bodies of web objects sent to viewers; not part of delivered_bytes';
comment on column traffic.web_cached_bytes is 'The part of web_delivered_bytes that came from disk';
comment on column traffic.web_origin_bytes is 'The bodies and header fields of the responses read from a web origin; not part of origin_bytes';

create table peer_traffic (
  day            date   not null,
  peer           text   not null,
  member         text   not null,
  sent_bytes     bigint not null default 0,
  received_bytes bigint not null default 0,
  primary key (day, peer, member)
);
comment on table peer_traffic is 'Bytes of segments by day and peer, and of the viewings that members of a group relay to each other';
comment on column peer_traffic.day is 'In UTC';
comment on column peer_traffic.peer is 'A registered peer, or @ and the name of another member of the group';
comment on column peer_traffic.member is 'The member of a group that counted it; empty on a single node';

-- No index holds a path: it may be longer than a B-tree entry.
create table eviction (
  hour     timestamptz not null,
  title_id uuid        not null,
  cause    text        not null,
  member   text        not null,
  origin   text        not null,
  path     text        not null,
  segments bigint      not null,
  bytes    bigint      not null,
  primary key (hour, title_id, cause, member)
);
comment on table eviction is 'The segments that left the disk, by hour, title and cause, for 400 days';
comment on column eviction.hour is 'The start of the hour';
comment on column eviction.cause is 'space: to stay within the disk''s limit; purged: by an administrator; changed: the origin has other footage now; moved: the origin was removed or given another URL; damaged: the file was missing or unreadable';
comment on column eviction.member is 'The member of a group whose disk it was; empty on a single node';

create table sample (
  minute          timestamptz not null,
  member          text        not null,
  delivered_bytes bigint      not null default 0,
  cached_bytes    bigint      not null default 0,
  origin_bytes    bigint      not null default 0,
  peer_bytes      bigint      not null default 0,
  viewings        bigint      not null default 0,
  startups        bigint      not null default 0,
  startup_micros  bigint      not null default 0,
  freezes         bigint      not null default 0,
  frozen_micros   bigint      not null default 0,
  viewers         bigint      not null default 0,
  disk_bytes      bigint      not null default 0,
  primary key (minute, member)
);
comment on table sample is 'What the overview draws: a row for each minute in which a member ran, for 35 days. Bytes are of video and web objects together';
comment on column sample.cached_bytes is 'The part of delivered_bytes that came from a disk: this member''s, another member''s or a peer''s';
comment on column sample.viewings is 'Those that started';
comment on column sample.startups is 'The viewings that were sent their first key frame';
comment on column sample.startup_micros is 'Their start-up times together';
comment on column sample.viewers is 'The most viewings that were open at once';
comment on column sample.disk_bytes is 'The most that the cache held';

create table counted_run (
  run        uuid primary key,
  batch      bigint      not null,
  written_at timestamptz not null
);
comment on table counted_run is 'The last batch of counts that each run of a node has added to the tables, so that a retry adds nothing';
