alter table origin
  add column bits_per_second        bigint check (bits_per_second > 0),
  add column schedule               text,
  add column link                   text references origin check (link <> name),
  add column viewer_bits_per_second bigint check (viewer_bits_per_second > 0),
  add column never_thin             boolean not null default false;
comment on column origin.bits_per_second is 'The budget of its link; null for none';
comment on column origin.schedule is 'Other budgets and session caps by time of day, as the administrator wrote them';
comment on column origin.link is 'The origin whose link, and so whose budget, this one shares';
comment on column origin.viewer_bits_per_second is 'The cap for each viewer of its titles; null for none';
comment on column origin.never_thin is 'Whether its titles are served with every frame or not at all';
