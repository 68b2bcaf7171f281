alter table origin add column describe_checks_tokens boolean not null default false;

comment on column origin.describe_checks_tokens is 'Whether its answer to DESCRIBE settles a token, with no SETUP and PLAY';
