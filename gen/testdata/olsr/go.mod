module olsr

go 1.26
