version: 1
maker: SIT
language: en
