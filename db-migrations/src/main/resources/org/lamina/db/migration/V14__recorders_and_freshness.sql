alter table origin
  add column token_parameters text,
  add column fill_speed       integer,
  add column lifetime_seconds bigint;
comment on column origin.token_parameters is 'Query parameters, apart by spaces, that are in no title''s name and no log';
comment on column origin.fill_speed is 'How many times real time a preload may ask for; null for 1';
comment on column origin.lifetime_seconds is 'For how long its titles are served unchecked; null for what the origin says';

alter table title
  add column validator        text    not null default '',
  add column lifetime_seconds bigint,
  add column growing          boolean not null default false;
comment on column title.validator is 'The origin''s Last-Modified; empty if it gives none';
comment on column title.lifetime_seconds is 'For how long the origin says that it holds; null for ever';
comment on column title.growing is 'Whether it may be a recording that has not ended yet';
