<!DOCTYPE qgis>
<qgis version="3.22.0" styleCategories="Symbology">
<pipe>
<rasterrenderer type="multibandcolor" opacity="1" alphaBand="-1" redBand="5" greenBand="1" blueBand="3" >
<redContrastEnhancement><minValue>0</minValue><maxValue>1</maxValue><algorithm>StretchToMinimumMaximum</algorithm></redContrastEnhancement>
<greenContrastEnhancement><minValue>0</minValue><maxValue>1</maxValue><algorithm>StretchToMinimumMaximum</algorithm></greenContrastEnhancement>
<blueContrastEnhancement><minValue>0</minValue><maxValue>1</maxValue><algorithm>StretchToMinimumMaximum</algorithm></blueContrastEnhancement>
</rasterrenderer>
</pipe>
</qgis>
