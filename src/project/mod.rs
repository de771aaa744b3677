//! The project file, validated into the library's types.
