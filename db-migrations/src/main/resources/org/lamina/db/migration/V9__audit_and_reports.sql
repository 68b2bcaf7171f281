create table admin_change (
  id         bigint generated always as identity primary key,
  changed_at timestamptz not null default clock_timestamp(),
  member     text        not null,
  user_name  text        not null,
  address    text        not null,
  action     text        not null,
  subject    text        not null,
  before     jsonb,
  after      jsonb
);
create index admin_change_by_time on admin_change (changed_at, id);
comment on table admin_change is 'Every administrative change, written in the transaction that made it';

create table refusal (
  id        uuid primary key,
  member    text        not null,
  first_at  timestamptz not null,
  last_at   timestamptz not null,
  attempts  bigint      not null,
  kind      text        not null,
  user_name text,
  address   text        not null,
  target    text        not null,
  cause     text        not null
);
create index refusal_by_time on refusal (first_at, id);
comment on table refusal is 'Refused attempts; like ones within an hour are counted in one row';
