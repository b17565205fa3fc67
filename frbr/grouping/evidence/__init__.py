"""The rules that propose joins of works, one kind of evidence to a file. `grouping.works` orders them."""
