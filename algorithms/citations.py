"""The sources that the help cites."""

ALLOCATION = (
    "Wang, Shi and Wang (2014). Allocating classes for soft-then-hard subpixel mapping algorithms "
    "in units of class. IEEE TGRS. doi:10.1109/TGRS.2013.2267802"
)
COKRIGING = (
    "Wang, Atkinson and Shi (2015). Indicator cokriging-based subpixel mapping without prior "
    "spatial structure information. IEEE TGRS. doi:10.1109/TGRS.2014.2321834"
)
SHIFTED_IMAGES = (
    "Wang and Shi (2014). Utilizing multiple subpixel shifted images in subpixel mapping with "
    "image interpolation. IEEE GRSL. doi:10.1109/LGRS.2013.2279138"
)
ATTRACTION_REPULSION = (
    "Tong, Zhang, Shan, Xie and Liu (2013). Attraction-repulsion model-based subpixel mapping of "
    "multi-/hyperspectral imagery. IEEE TGRS. doi:10.1109/TGRS.2012.2218612"
)
PATTERNS = (
    "Ge, Chen, Stein, Li and Hu (2016). Enhanced subpixel mapping with spatial distribution "
    "patterns of geographical objects. IEEE TGRS. doi:10.1109/TGRS.2015.2499790"
)
LEARNED = (
    "This plugin's own network, trained on generated scenes, NLCD (USGS/MRLC), the Cropland "
    "Data Layer (USDA NASS), ESA WorldCover (Zanaga et al. 2022; CC BY 4.0; contains modified "
    "Copernicus Sentinel data) and the 2015 Land Cover of Canada (Natural Resources Canada; "
    "contains information licensed under the Open Government Licence – Canada)."
)
AREAS = (
    "Olofsson, Foody, Herold, Stehman, Woodcock and Wulder (2014). Good practices for estimating "
    "area and assessing accuracy of land change. Remote Sensing of Environment 148. For other "
    "strata: Stehman (2014). International Journal of Remote Sensing 35(13)."
)
