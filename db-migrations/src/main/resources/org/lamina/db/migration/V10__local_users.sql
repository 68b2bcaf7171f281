create table local_user (
  name          text primary key check (name <> 'admin'),
  role          text not null check (role in ('admin', 'operator', 'auditor')),
  password_hash text not null
);
comment on table local_user is 'The users of the console and the API, but for the built-in admin and those of a directory';
comment on column local_user.password_hash is 'algorithm:iterations:salt:hash, the last two in Base64';
