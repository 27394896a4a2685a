outlabel inspect samples/data/states.topojson
outlabel render samples/data/states.topojson --join samples/data/engineers.csv --fill per_thousand \
  --placement near --scale-bar --size 240mm --dpi 300 -o engineers.pdf -o engineers.png
outlabel render samples/data/cities.csv --bbox 60,-12,148,46 --radius population --priority population --top 30 \
  --label '{name}\n{population:,}' --placement near -o asia.png
outlabel render samples/data/west-states.geojson --style mono --size 6.5in --dpi 300 -o west.png -o west.pdf
outlabel render samples/data/animal-cell.svg --placement contour --detail role --ends arrow -o around.png
outlabel render samples/data/plant-cell.svg --numbers --group role --size 624x500 -o numbered.pdf
outlabel render samples/data/animal-cell.svg --placement contour -o cell.json
outlabel render samples/data/animal-cell.svg --placement contour --keep cell.json -o kept.pdf
outlabel compare samples/data/plant-cell.svg samples/data/animal-cell.svg -o cells.html
