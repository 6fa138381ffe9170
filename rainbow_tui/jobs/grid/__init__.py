"""The design values of every cell of a grid."""
