! Synthetic
[Version] 2.0
# GHz Z RI
[Number of Ports] 2
[Two-Port Data Order] 12_21
[Number of Frequencies] 2
[Reference] 25 100
[Network Data]
1 150 0 100 0 100 0 100 0
2 150 9 100 0 100 0 100 0
[End]
