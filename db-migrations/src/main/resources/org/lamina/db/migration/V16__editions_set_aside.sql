-- No reference to title or origin: the files outlive both. Their list is read from the disk at start.
create table set_aside (
  edition         uuid primary key,
  member          text        not null,
  title_id        uuid        not null,
  origin          text        not null,
  path            text        not null,
  duration_micros bigint      not null,
  bytes           bigint      not null,
  since           timestamptz not null,
  cause           text        not null,
  replaced        boolean     not null
);
create index set_aside_by_title on set_aside (title_id);
comment on table set_aside is 'Editions of pinned titles that are no longer their origin''s: not served, and on disk until a person deletes them';
comment on column set_aside.member is 'The member of a group on whose disk it is; empty on a single node';
comment on column set_aside.replaced is 'Whether the title''s new version has been ordered';

alter table block add column outgrown boolean not null default false;
comment on column block.outgrown is 'Its recording has gained footage in the hole or after the end that it covers, so it is to be fetched again';

comment on column title.validator is 'The origin''s Last-Modified, or what a parent gives for it; empty if there is none';
comment on column title.lifetime_seconds is 'For how long the origin says that it holds; null if it does not say';
