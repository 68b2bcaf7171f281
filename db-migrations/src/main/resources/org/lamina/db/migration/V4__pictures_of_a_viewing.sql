alter table viewing
  add column pictures         bigint,
  add column dropped_pictures bigint;
comment on column viewing.pictures is 'The pictures sent; 0 for a format that is never thinned, and null if it never played, or its end did not record it';
comment on column viewing.dropped_pictures is 'The pictures left out to fit the viewer''s rate. Those of whole layers that were not read for it are estimated';
