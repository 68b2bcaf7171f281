alter table viewing
  add column pictures         bigint,
  add column dropped_pictures bigint;
comment on column viewing.pictures is 'The pictures sent; 0 for a format that is never thinned, and null if the viewing''s end did not record it';
comment on column viewing.dropped_pictures is 'The pictures left out to fit the viewer''s rate. Layers that were neither on disk nor fetched are not counted: the history has those';
