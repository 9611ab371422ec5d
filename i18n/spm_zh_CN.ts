<?xml version='1.0' encoding='utf-8'?>
<TS version="2.1" language="zh_CN">
 <extra-note>Model-translated; no native speaker has checked it. 由模型翻译，未经母语者校对。</extra-note>
 <context>
  <name>SubpixelMapping</name>
  <message>
   <source> to “Prepare fractions” (spm:preparefractions)</source>
   <translation>（在“整理丰度”（spm:preparefractions）中）</translation>
  </message>
  <message>
   <source>0 if no two pixels of the class touch, 100 for one compact patch.</source>
   <translation>该类像元互不相邻时为 0，聚成一个紧凑斑块时为 100。</translation>
  </message>
  <message>
   <source>0 is plain pixel swapping, and near 1 is SPSAM.</source>
   <translation>0 为普通像元交换，接近 1 时相当于 SPSAM。</translation>
  </message>
  <message>
   <source>0 mixes widths of 1, 2 and 3.</source>
   <translation>0 表示混合使用宽度 1、2 和 3。</translation>
  </message>
  <message>
   <source>1 for simple outlines, 2 for convoluted ones. It needs ten patches.</source>
   <translation>轮廓简单时为 1，轮廓曲折时为 2。至少需要十个斑块。</translation>
  </message>
  <message>
   <source>1 is land, and 2 is water.</source>
   <translation>1 为陆地，2 为水体。</translation>
  </message>
  <message>
   <source>2 is a window of 5×5 pixels.</source>
   <translation>2 表示 5×5 像元的窗口。</translation>
  </message>
  <message>
   <source>95% interval, ha</source>
   <translation>95% 区间（公顷）</translation>
  </message>
  <message>
   <source>A CSV table with the columns layer, shift_x and shift_y, as “Estimate shifts” writes it. The shifts are in pixels, to the right and down. They override the georeferencing and the estimate.</source>
   <translation>包含 layer、shift_x 和 shift_y 列，单位为向右和向下的像元数，与“估计位移”的输出相同。它优先于其他方式。</translation>
  </message>
  <message>
   <source>A CSV table with the hectares that went from each class to each other class.</source>
   <translation>各类别之间转换的公顷数，CSV 格式。</translation>
  </message>
  <message>
   <source>A CSV with spectra in rows or columns, or an ENVI spectral library, with the image's bands. They are matched by name or wavelength, or else in order. Spectra with one name form one class.</source>
   <translation>光谱按行或按列排列的 CSV，或 ENVI 光谱库，须含影像的各波段。波段按名称或波长匹配，否则按顺序匹配。同名光谱合为一类。</translation>
  </message>
  <message>
   <source>A class map of a similar landscape, with pixels the size of the subpixels. It may lie elsewhere.</source>
   <translation>相似景观的类别图，像元大小与亚像元相同。可以位于其他地区。</translation>
  </message>
  <message>
   <source>A coarse pixel becomes nodata if less than this share of its fine pixels has data.</source>
   <translation>有数据的精细像元占比低于此值的粗像元记为无数据。</translation>
  </message>
  <message>
   <source>A date that shows less of the study area, or of the class to follow, is left out.</source>
   <translation>若某日期可见的研究区或所跟踪类别低于此比例，则舍弃该日期。</translation>
  </message>
  <message>
   <source>A finer class map of any part of the image, in any CRS. It gives better results than points, because it also shows where classes lie inside the pixels.</source>
   <translation>场景任意部分的类别图，坐标系不限。它还能教会算法各类别在像元内部的位置。</translation>
  </message>
  <message>
   <source>A mask in which 0 is clear</source>
   <translation>0 表示晴空的掩膜</translation>
  </message>
  <message>
   <source>A mask in which 0 is cloud</source>
   <translation>0 表示云的掩膜</translation>
  </message>
  <message>
   <source>A model that an earlier run saved. It is used in place of training data, and the image must have the model's bands.</source>
   <translation>先前运行所保存的模型。它代替训练数据，影像必须具有该模型的波段。</translation>
  </message>
  <message>
   <source>A model that “Map land cover from an image” saved. Each date needs its bands.</source>
   <translation>由“由影像生成土地覆盖图”保存的模型。每个日期都须有其所需的波段。</translation>
  </message>
  <message>
   <source>A multispectral or hyperspectral image, or a satellite product.</source>
   <translation>多光谱或高光谱影像，或卫星产品。</translation>
  </message>
  <message>
   <source>A multispectral or hyperspectral image.</source>
   <translation>多光谱或高光谱影像。</translation>
  </message>
  <message>
   <source>A pixel stops at its target, or after this many.</source>
   <translation>像元达到目标后即停止，最多尝试这么多次。</translation>
  </message>
  <message>
   <source>A raster with one band per class, which holds the share of each pixel that the class covers. The values may run from 0 to 1, 100, 255, 1000 or 10000.</source>
   <translation>每类一个波段，表示该类在各像元中的占比：0–1、百分比、0–255、0–1000 或 0–10000。</translation>
  </message>
  <message>
   <source>A raster with one band, whose whole numbers are class codes.</source>
   <translation>由整数类别代码组成的单个波段。</translation>
  </message>
  <message>
   <source>A row for each class, with its hectares and accuracies, as CSV.</source>
   <translation>每个类别一行，含其公顷数和精度，格式为 CSV。</translation>
  </message>
  <message>
   <source>A sample that was drawn on this map. Its points and labels are copied to the output, and new points are added.</source>
   <translation>在此图上抽取的样本。其点和标注会复制到输出中，并添加新点。</translation>
  </message>
  <message>
   <source>A scheduler needs the Python package “distributed”, which did not load ({error}). Install it into the Python that QGIS uses, or leave SCHEDULER empty.</source>
   <translation>使用调度器需要 Python 包“distributed”，但它未能加载（{error}）。请将其安装到 QGIS 所用的 Python 中，或将 SCHEDULER 留空。</translation>
  </message>
  <message>
   <source>A smaller patch joins the neighbour with which it shares most border.</source>
   <translation>更小的斑块会并入与其共有边界最长的邻居。</translation>
  </message>
  <message>
   <source>A subpixel map that this method should improve. It may come from any method, but must have the same zoom factor.</source>
   <translation>由其他方法以相同放大倍数生成、有待改进的亚像元图。</translation>
  </message>
  <message>
   <source>A water map or a land-cover map, on any grid. It is only compared with the new map.</source>
   <translation>水体图或土地覆盖图，可位于任意格网。它只用于与新图比较。</translation>
  </message>
  <message>
   <source>A zoom factor of {zoom} would fit the pixels of “{name}”. To use it, tick “Take the zoom factor from the earlier map” (EARLIER_ZOOM).</source>
   <translation>放大倍数 {zoom} 与“{name}”的像元相符。要使用它，请勾选“由早期图确定放大倍数”(EARLIER_ZOOM)。</translation>
  </message>
  <message>
   <source>About {hectares:,.1f} ha that are {old} in “{name}” look like {new} now. It cannot be told whether the land has changed or is misclassified. Look at those places, and add training data there.</source>
   <translation>“{name}”中为{old}的约 {hectares:,.1f} 公顷现在看起来像{new}。无法判断是地表发生了变化还是被错分。请查看这些地方，并在那里添加训练数据。</translation>
  </message>
  <message>
   <source>About {hectares:,.1f} ha that are {old} in “{name}” look like {new} now. The training tells these classes apart, so this may be real change. With little training it can also be an error, so look at those places.</source>
   <translation>“{name}”中约 {hectares:,.1f} 公顷的{old}现在看起来是{new}。训练数据能区分这两个类别，因此这可能是真实变化。训练数据较少时也可能是错误，请查看这些位置。</translation>
  </message>
  <message>
   <source>About {share:.0f}% of “{name}” looks like cloud or snow that is not masked. Water under it may be mapped as land. Give a cloud mask as QUALITY, or choose another date.</source>
   <translation>“{name}”中约 {share:.0f}% 看起来是未掩膜的云或雪，其下的水体可能被分为陆地。请通过 QUALITY 提供云掩膜，或选择其他日期。</translation>
  </message>
  <message>
   <source>Absent</source>
   <translation>不存在</translation>
  </message>
  <message>
   <source>Accuracy</source>
   <translation>精度</translation>
  </message>
  <message>
   <source>Accuracy of fractions</source>
   <translation>丰度精度</translation>
  </message>
  <message>
   <source>Adaptive (Moran's I around each pixel)</source>
   <translation>自适应（各像元周围的莫兰指数）</translation>
  </message>
  <message>
   <source>Add an “Other” class for the remainder</source>
   <translation>将剩余部分作为“其他”类</translation>
  </message>
  <message>
   <source>Aggregation index</source>
   <translation>聚集度指数</translation>
  </message>
  <message>
   <source>Align the fine map with the input</source>
   <translation>将精细图与输入对齐</translation>
  </message>
  <message>
   <source>All folders of “{name}” are read: {names}.</source>
   <translation>读取“{name}”的所有文件夹：{names}。</translation>
  </message>
  <message>
   <source>All images lie on one grid, so they add no subpixel detail. If their georeferencing hides the shifts, use ESTIMATE_SHIFTS or give a SHIFTS table.</source>
   <translation>所有影像位于同一格网，无法提供亚像元细节。若地理参考未体现位移，请使用 ESTIMATE_SHIFTS 或提供 SHIFTS 表。</translation>
  </message>
  <message>
   <source>All pixels with data are counted, pure ones too.</source>
   <translation>统计所有有数据的像元，包括纯像元。</translation>
  </message>
  <message>
   <source>All the training data lies on the image's nodata. Move it to where the image has data, or check the image's nodata value.</source>
   <translation>所有训练数据都位于影像的无数据区。请将其移到影像有数据的位置，或检查影像的无数据值。</translation>
  </message>
  <message>
   <source>Allocate</source>
   <translation>类别分配</translation>
  </message>
  <message>
   <source>Allocation</source>
   <translation>分配方式</translation>
  </message>
  <message>
   <source>Allocation disagreement (wrong places), %</source>
   <translation>分配不一致（位置错误），%</translation>
  </message>
  <message>
   <source>Allocation disagreement, %</source>
   <translation>分配不一致，%</translation>
  </message>
  <message>
   <source>Allocation: LOT, so that the one band of cover keeps its area.</source>
   <translation>分配方式：LOT，使单波段覆盖度保持其面积。</translation>
  </message>
  <message>
   <source>Allocation: LOT, which keeps the fractions, because {reason}.</source>
   <translation>分配方式：LOT，它保持丰度不变，因为{reason}。</translation>
  </message>
  <message>
   <source>Allocation: Most likely class, which can overrule wrong fractions, because {reason}.</source>
   <translation>分配方式：最可能的类别，它可以纠正错误的丰度，因为{reason}。</translation>
  </message>
  <message>
   <source>Along a random path, each subpixel takes its best class that is not used up.</source>
   <translation>沿随机路径，每个亚像元取尚有余额的最佳类别。</translation>
  </message>
  <message>
   <source>An earlier map needs a sharpener and an allocator. Use SoftThenHard.</source>
   <translation>早期图需要锐化方法和分配方法。请使用 SoftThenHard。</translation>
  </message>
  <message>
   <source>An image of reflectance, or the archive, metadata file or any band file of a Landsat, Sentinel-2 or HLS product.</source>
   <translation>反射率影像，或 Landsat、Sentinel-2、HLS 产品的压缩包、元数据文件或任一波段文件。</translation>
  </message>
  <message>
   <source>An older class map of the same area, on any grid. The new map follows it, except where the fractions show change.</source>
   <translation>较早的类别图，网格不限。仍然成立之处沿用它，输入显示有变化之处则予以更正。</translation>
  </message>
  <message>
   <source>An older class map of the same area, on any grid. The new map follows it, except where the image shows change. If you give no training data, this map is used for the training too.</source>
   <translation>较早的类别图，网格不限。仍然成立之处沿用它。只给出它也足够：此时它同时充当训练数据。</translation>
  </message>
  <message>
   <source>Annealed</source>
   <translation>模拟退火</translation>
  </message>
  <message>
   <source>Area</source>
   <translation>面</translation>
  </message>
  <message>
   <source>Area-to-point kriging of each class, with semivariograms from a fine training map.</source>
   <translation>对每个类别做面到点克里金，半变异函数取自精细训练图。</translation>
  </message>
  <message>
   <source>Areas through time</source>
   <translation>面积随时间的变化</translation>
  </message>
  <message>
   <source>As listed</source>
   <translation>按所列顺序</translation>
  </message>
  <message>
   <source>Assess</source>
   <translation>评价</translation>
  </message>
  <message>
   <source>Assess accuracy</source>
   <translation>精度评价</translation>
  </message>
  <message>
   <source>At least {share:.1f}% of the ground has changed since “{name}”.</source>
   <translation>自“{name}”以来，至少有 {share:.1f}% 的地面发生了变化。</translation>
  </message>
  <message>
   <source>Attraction–repulsion</source>
   <translation>引力–斥力</translation>
  </message>
  <message>
   <source>Attraction–repulsion model</source>
   <translation>引力–斥力模型</translation>
  </message>
  <message>
   <source>Automatic</source>
   <translation>自动</translation>
  </message>
  <message>
   <source>Automatic (LOT if exact, else Most likely class)</source>
   <translation>自动 (精确丰度用 LOT，否则用最可能的类别)</translation>
  </message>
  <message>
   <source>Averages every band over blocks of pixels, as a coarser sensor would.</source>
   <translation>对各波段按像元块求平均，模拟较粗的传感器。</translation>
  </message>
  <message>
   <source>BPNN (network from a training map)</source>
   <translation>BPNN (由训练图得到的网络)</translation>
  </message>
  <message>
   <source>BPNN: back-propagation network</source>
   <translation>BPNN：反向传播网络</translation>
  </message>
  <message>
   <source>Balanced</source>
   <translation>均衡</translation>
  </message>
  <message>
   <source>Balanced keeps the ponds, roads and other small objects that stand out plainly in the image. Keep detail keeps faint ones too, with more speckle, and is the fastest. Generalise makes a smooth map.</source>
   <translation>“均衡”保留影像中清晰可辨的池塘、道路和其他小地物。“保留细节”连微弱的地物也保留，噪点更多，速度最快。“综合”生成平滑的地图。</translation>
  </message>
  <message>
   <source>Band</source>
   <translation>波段</translation>
  </message>
  <message>
   <source>Band {number} (“{name}”) is mapped as a class. If it is not one, leave it out with the parameter BANDS.</source>
   <translation>波段 {number}（“{name}”）被当作一个类别。若它不是类别，请用参数 BANDS 将其排除。</translation>
  </message>
  <message>
   <source>Band {number} (“{name}”) looks like an error, label, quality or shade band, not a class, and is left out. To choose the bands yourself, use the parameter BANDS.</source>
   <translation>波段 {number}（“{name}”）像是误差、标签、质量或阴影波段而非类别，已被排除。如需自行选择波段，请使用参数 BANDS。</translation>
  </message>
  <message>
   <source>Bands to use</source>
   <translation>使用的波段</translation>
  </message>
  <message>
   <source>Basis width in pixels</source>
   <translation>基函数宽度（像元）</translation>
  </message>
  <message>
   <source>Best gain</source>
   <translation>最大增益</translation>
  </message>
  <message>
   <source>Bicubic</source>
   <translation>双三次</translation>
  </message>
  <message>
   <source>Bicubic interpolation</source>
   <translation>双三次插值</translation>
  </message>
  <message>
   <source>Bilateral TV</source>
   <translation>双边全变分</translation>
  </message>
  <message>
   <source>Bilinear</source>
   <translation>双线性</translation>
  </message>
  <message>
   <source>Bilinear interpolation</source>
   <translation>双线性插值</translation>
  </message>
  <message>
   <source>Blocks</source>
   <translation>区块数</translation>
  </message>
  <message>
   <source>Blue: the row's method is significantly better than the column's. Red: significantly worse.</source>
   <translation>蓝色：该行方法显著优于该列方法。红色：显著较差。</translation>
  </message>
  <message>
   <source>Boundaries</source>
   <translation>边界</translation>
  </message>
  <message>
   <source>Boundaries by date</source>
   <translation>各日期的边界</translation>
  </message>
  <message>
   <source>Building (points)</source>
   <translation>建筑（点）</translation>
  </message>
  <message>
   <source>By class</source>
   <translation>分类别结果</translation>
  </message>
  <message>
   <source>CFmask (2 shadow, 3 snow, 4 cloud)</source>
   <translation>CFmask（2 阴影，3 雪，4 云）</translation>
  </message>
  <message>
   <source>CLASS_ORDER must list class codes, each once, from: {codes}.</source>
   <translation>CLASS_ORDER 须列出类别代码，每个一次，可选：{codes}。</translation>
  </message>
  <message>
   <source>CRS</source>
   <translation>坐标参照系</translation>
  </message>
  <message>
   <source>Cancelled. Nothing was written.</source>
   <translation>已取消。未写入任何内容。</translation>
  </message>
  <message>
   <source>Cancelled. The finished maps are kept, and the next run goes on from them.</source>
   <translation>已取消。已完成的图会保留，下次运行将从此继续。</translation>
  </message>
  <message>
   <source>Cannot tell</source>
   <translation>无法判断</translation>
  </message>
  <message>
   <source>Centre line from the fractions</source>
   <translation>由丰度确定中心线</translation>
  </message>
  <message>
   <source>Change</source>
   <translation>变化</translation>
  </message>
  <message>
   <source>Change since the earlier map</source>
   <translation>相对于早期图的变化</translation>
  </message>
  <message>
   <source>Choose it if the name of the band or of its file does not tell.</source>
   <translation>如果从波段名或文件名看不出来，请在此选择。</translation>
  </message>
  <message>
   <source>Choose the field of “{name}” that holds the class, as CLASS_FIELD. Its fields are: {fields}.</source>
   <translation>请将“{name}”中存放类别的字段选为 CLASS_FIELD。其字段有：{fields}。</translation>
  </message>
  <message>
   <source>Cirrus</source>
   <translation>卷云</translation>
  </message>
  <message>
   <source>Class</source>
   <translation>类别</translation>
  </message>
  <message>
   <source>Class codes in order</source>
   <translation>类别代码顺序</translation>
  </message>
  <message>
   <source>Class column of the spectra</source>
   <translation>光谱的类别列</translation>
  </message>
  <message>
   <source>Class field</source>
   <translation>类别字段</translation>
  </message>
  <message>
   <source>Class fractions</source>
   <translation>类别丰度</translation>
  </message>
  <message>
   <source>Class fractions, or one band of class codes.</source>
   <translation>类别丰度，或单波段的类别代码。</translation>
  </message>
  <message>
   <source>Class map</source>
   <translation>类别图</translation>
  </message>
  <message>
   <source>Class map or soft values</source>
   <translation>类别图或软类别值</translation>
  </message>
  <message>
   <source>Class to follow</source>
   <translation>要跟踪的类别</translation>
  </message>
  <message>
   <source>Class {code}</source>
   <translation>类别 {code}</translation>
  </message>
  <message>
   <source>Classes 1 to 4 are areas, 5 is lines and 6 is points.</source>
   <translation>类别 1 至 4 为面，5 为线，6 为点。</translation>
  </message>
  <message>
   <source>Classes that are confused</source>
   <translation>易混淆的类别</translation>
  </message>
  <message>
   <source>Classes that are water</source>
   <translation>属于水体的类别</translation>
  </message>
  <message>
   <source>Clear</source>
   <translation>晴空</translation>
  </message>
  <message>
   <source>Clear, %</source>
   <translation>可见比例（%）</translation>
  </message>
  <message>
   <source>Cloud</source>
   <translation>云</translation>
  </message>
  <message>
   <source>Cloud mask or quality band</source>
   <translation>云掩膜或质量波段</translation>
  </message>
  <message>
   <source>Cloud masks or quality bands</source>
   <translation>云掩膜或质量波段</translation>
  </message>
  <message>
   <source>Cloud shadow</source>
   <translation>云影</translation>
  </message>
  <message>
   <source>Coarse image</source>
   <translation>粗分辨率影像</translation>
  </message>
  <message>
   <source>Coarse image, to start from</source>
   <translation>作为起点的粗分辨率影像</translation>
  </message>
  <message>
   <source>Codes or names in the earlier map or the corrections, separated by commas. Leave it empty if their names tell.</source>
   <translation>早期图或修正要素中的代码或名称，以逗号分隔。若从名称即可判断，可留空。</translation>
  </message>
  <message>
   <source>Compare methods</source>
   <translation>比较方法</translation>
  </message>
  <message>
   <source>Compares a map with a reference. It gives the confusion matrix, the overall accuracy (PCC), kappa, each class's accuracy, and the quantity and allocation disagreement.</source>
   <translation>将地图与参考数据比较：混淆矩阵、PCC、Kappa、各类精度，以及数量不一致和分配不一致。</translation>
  </message>
  <message>
   <source>Compares fractions with reference fractions: RMSE, correlation and mean error per class.</source>
   <translation>将丰度与参考丰度比较：各类别的 RMSE、相关系数和平均误差。</translation>
  </message>
  <message>
   <source>Comparison of subpixel mapping methods</source>
   <translation>亚像元制图方法比较</translation>
  </message>
  <message>
   <source>Confidence</source>
   <translation>置信度</translation>
  </message>
  <message>
   <source>Confusion matrix</source>
   <translation>混淆矩阵</translation>
  </message>
  <message>
   <source>Corrections: points or polygons</source>
   <translation>修正：点或多边形</translation>
  </message>
  <message>
   <source>Correlation</source>
   <translation>相关系数</translation>
  </message>
  <message>
   <source>Count fringes with their region</source>
   <translation>将边缘归入相邻区域</translation>
  </message>
  <message>
   <source>Counts each class's share of every block of a fine class map.</source>
   <translation>统计精细类别图每个块中各类别所占的比例。</translation>
  </message>
  <message>
   <source>Cropland</source>
   <translation>耕地</translation>
  </message>
  <message>
   <source>Cross-validation</source>
   <translation>交叉验证</translation>
  </message>
  <message>
   <source>Cross-validation in blocks of {side} × {side} pixels: overall accuracy {pcc:.1f}%, mean class accuracy {mean:.1f}%. This holds only for land that is like the training.</source>
   <translation>按 {side} × {side} 像元分块的交叉验证：总体精度 {pcc:.1f}%，平均类别精度 {mean:.1f}%。这只适用于与训练数据相似的地表。</translation>
  </message>
  <message>
   <source>Darker cells hold more pixels. Perfect fractions lie on the rising diagonal.</source>
   <translation>颜色越深，像元越多。完全正确的丰度位于上升对角线上。</translation>
  </message>
  <message>
   <source>Dask scheduler</source>
   <translation>Dask 调度器</translation>
  </message>
  <message>
   <source>Date</source>
   <translation>日期</translation>
  </message>
  <message>
   <source>Dates</source>
   <translation>日期数</translation>
  </message>
  <message>
   <source>Dates and files left out</source>
   <translation>舍弃的日期和文件数</translation>
  </message>
  <message>
   <source>Dates in the table</source>
   <translation>表中的日期数</translation>
  </message>
  <message>
   <source>Day, month, year</source>
   <translation>日、月、年</translation>
  </message>
  <message>
   <source>Decay length in subpixels</source>
   <translation>衰减长度（亚像元）</translation>
  </message>
  <message>
   <source>Deconvolved</source>
   <translation>反卷积</translation>
  </message>
  <message>
   <source>Deconvolved exponential models</source>
   <translation>反卷积得到的指数模型</translation>
  </message>
  <message>
   <source>Degrade a map to fractions</source>
   <translation>将类别图退化为丰度</translation>
  </message>
  <message>
   <source>Degrade an image</source>
   <translation>退化影像</translation>
  </message>
  <message>
   <source>Degrades a fine map, restores it with each chosen method and with hard classification, and ranks the results in a report.</source>
   <translation>退化精细图，用所选各方法及硬分类将其还原，并在报告中排名。</translation>
  </message>
  <message>
   <source>Distance in subpixels</source>
   <translation>距离（亚像元）</translation>
  </message>
  <message>
   <source>Draw a validation sample</source>
   <translation>抽取验证样本</translation>
  </message>
  <message>
   <source>Draw them over pure pixels. Each class's mean spectrum becomes its endmember.</source>
   <translation>位于纯像元之上。各类别的平均光谱即其端元。</translation>
  </message>
  <message>
   <source>Draws a fine class map of areas, curved lines and scattered points.</source>
   <translation>绘制由面、曲线和散点组成的精细类别图。</translation>
  </message>
  <message>
   <source>Draws each class as a polygon within the pixel. It was rebuilt from other papers' descriptions, and not checked against the original. Its authors hold a patent on vector-boundary mapping (CN103559506B). Learned and Bicubic are alternatives.</source>
   <translation>在像元内将每个类别绘为多边形。本方法依据其他论文的描述重建，未与原文核对。其作者持有矢量边界制图的专利（CN103559506B）。可改用 Learned 或双三次插值。</translation>
  </message>
  <message>
   <source>Draws smooth boundaries as lines, or as polygons that cover the map without gaps.</source>
   <translation>将平滑的边界绘制为线，或绘制为无缝覆盖全图的多边形。</translation>
  </message>
  <message>
   <source>Each block of {side} × {side} pixels was classified by networks that had not seen it. The overall accuracy was {pcc:.1f}%, and the mean class accuracy {mean:.1f}%.</source>
   <translation>每个 {side} × {side} 像元的块均由未见过它的网络分类。总体精度为 {pcc:.1f}%，平均类别精度为 {mean:.1f}%。</translation>
  </message>
  <message>
   <source>Each class has one band, and the bands of a pixel sum to 1.</source>
   <translation>每类一个波段，总和为 1。</translation>
  </message>
  <message>
   <source>Each class has one band, which says how likely it is at each subpixel. An Allocate algorithm turns these values into a map.</source>
   <translation>每个类别一个波段，表示它在各亚像元出现的可能性。分配算法可将这些值转为类别图。</translation>
  </message>
  <message>
   <source>Each date</source>
   <translation>各日期</translation>
  </message>
  <message>
   <source>Each date's map is saved here. Choose a lasting folder, so that a later run can keep them.</source>
   <translation>每个日期的图保存在此。请选择长期保留的文件夹，以便以后的运行沿用。</translation>
  </message>
  <message>
   <source>Each distance is in metres from the line's start to the first boundary on it. Tides and waves are not corrected.</source>
   <translation>距离以米计，自线的起点量至线上的第一条边界。未作潮汐和波浪校正。</translation>
  </message>
  <message>
   <source>Each feature has its class and its length in metres. Polygons and closed lines also have their area in hectares.</source>
   <translation>含各要素的类别、长度（米），闭合时还有面积（公顷）。</translation>
  </message>
  <message>
   <source>Each feature of “{name}” has a class of its own. If the field “{field}” only numbers them, choose another CLASS_FIELD.</source>
   <translation>“{name}”的每个要素都自成一类。如果字段“{field}”只是编号，请另选 CLASS_FIELD。</translation>
  </message>
  <message>
   <source>Each one masks the image of its own date. Those of products, and files named QA_PIXEL, SCL or Fmask among the images, are used without this.</source>
   <translation>每个掩膜作用于同一日期的影像。产品自带的质量波段，以及影像中名为 QA_PIXEL、SCL 或 Fmask 的文件，无需在此给出。</translation>
  </message>
  <message>
   <source>Each pixel's shares of land and of water.</source>
   <translation>每个像元中陆地和水体的比例。</translation>
  </message>
  <message>
   <source>Each sharpening method is run with each of these.</source>
   <translation>每种锐化方法都与其中每一种搭配运行。</translation>
  </message>
  <message>
   <source>Each step learns from 128 examples.</source>
   <translation>每一步从 128 个样本中学习。</translation>
  </message>
  <message>
   <source>Each subpixel is attracted to the classes of the eight neighbouring pixels, by fraction over distance.</source>
   <translation>每个亚像元受八个相邻像元中各类别的吸引，引力为丰度除以距离。</translation>
  </message>
  <message>
   <source>Each value is the earlier class's code followed by the new one's. For example, 4182 is a change from class 41 to class 82. Where nothing has changed, it is 0.</source>
   <translation>早期类别的编码后接新类别的编码，例如 4182 表示由 41 变为 82；0 表示无变化。</translation>
  </message>
  <message>
   <source>Earlier fine map</source>
   <translation>早期精细图</translation>
  </message>
  <message>
   <source>Earlier map, for the change</source>
   <translation>早期图（用于变化）</translation>
  </message>
  <message>
   <source>Edge of cloud</source>
   <translation>云的边缘</translation>
  </message>
  <message>
   <source>Endmember spectra</source>
   <translation>端元光谱</translation>
  </message>
  <message>
   <source>Endmember spectra, for an image</source>
   <translation>端元光谱（用于影像）</translation>
  </message>
  <message>
   <source>Engine: {engine}, {threads} threads.</source>
   <translation>引擎：{engine}，{threads} 个线程。</translation>
  </message>
  <message>
   <source>Errors in the fractions</source>
   <translation>丰度的误差</translation>
  </message>
  <message>
   <source>Estimate (upwards) against reference (to the right), each from 0 to 1</source>
   <translation>估计值（纵轴）对参考值（横轴），范围均为 0 到 1</translation>
  </message>
  <message>
   <source>Estimate areas and accuracy from a sample</source>
   <translation>由样本估计面积和精度</translation>
  </message>
  <message>
   <source>Estimate fractions from an image and training data</source>
   <translation>由影像和训练数据估计丰度</translation>
  </message>
  <message>
   <source>Estimate shifts between images</source>
   <translation>估计影像间的位移</translation>
  </message>
  <message>
   <source>Estimate the shifts from the images</source>
   <translation>由影像估计位移</translation>
  </message>
  <message>
   <source>Estimated areas and accuracy</source>
   <translation>估计的面积和精度</translation>
  </message>
  <message>
   <source>Estimated, ha</source>
   <translation>估计面积（公顷）</translation>
  </message>
  <message>
   <source>Everything outside them counts as earlier land.</source>
   <translation>其外的区域均视为早期的陆地。</translation>
  </message>
  <message>
   <source>Exact (from a finer map)</source>
   <translation>精确（来自更精细的图）</translation>
  </message>
  <message>
   <source>Expected accuracy, %</source>
   <translation>预期精度（%）</translation>
  </message>
  <message>
   <source>Experimental</source>
   <translation>实验值</translation>
  </message>
  <message>
   <source>Features written</source>
   <translation>写出的要素数</translation>
  </message>
  <message>
   <source>Field with the transects' names</source>
   <translation>断面名称字段</translation>
  </message>
  <message>
   <source>Fill is always masked. Cloud masks often take bright beaches and roofs for cloud, and dark water for shadow. Untick those if the map has holes there.</source>
   <translation>填充值总会被掩膜。云掩膜常把明亮的海滩和屋顶当成云，把暗色水体当成阴影。如果图上这些地方有空洞，请取消相应的勾选。</translation>
  </message>
  <message>
   <source>Find it from the name</source>
   <translation>根据名称判断</translation>
  </message>
  <message>
   <source>Find it from the names</source>
   <translation>根据名称判断</translation>
  </message>
  <message>
   <source>Finds by phase correlation where each layer's first pixel lies in the first image, in pixels to the right and down.</source>
   <translation>用相位相关求出各图层首个像元在第一幅影像中的位置，单位为向右和向下的像元数。</translation>
  </message>
  <message>
   <source>Finds each line's course among 20 templates and places its subpixels along it. All else is mapped as areas.</source>
   <translation>在 20 个模板中确定每条线的走向，并沿线放置亚像元。其余均按面制图。</translation>
  </message>
  <message>
   <source>Finds each pixel's class fractions by exact, fully constrained least squares: none is negative and they sum to 1.</source>
   <translation>用精确的全约束最小二乘求各像元的类别丰度：非负且总和为 1。</translation>
  </message>
  <message>
   <source>Finds for each class the smoothest fine image that averages to its fractions. It was rebuilt from other papers' descriptions, and not checked against the original.</source>
   <translation>为每个类别求出均值等于其丰度的最平滑精细影像。此为根据描述重建的实现，未与原论文核对。</translation>
  </message>
  <message>
   <source>Finds the labels with the highest sum of soft values among all that keep the fractions.</source>
   <translation>在所有保持丰度的方案中，求软属性值总和最大的一个。</translation>
  </message>
  <message>
   <source>Finds the places whose labels would improve the map most: land that the model is unsure of, or has never seen.</source>
   <translation>找出标注后最能改进结果的位置：模型没有把握或从未见过的地表。</translation>
  </message>
  <message>
   <source>Fine map for the order</source>
   <translation>确定顺序所用的精细图</translation>
  </message>
  <message>
   <source>Fine map, or fine image</source>
   <translation>精细图或精细影像</translation>
  </message>
  <message>
   <source>Fine training map</source>
   <translation>精细训练图</translation>
  </message>
  <message>
   <source>Fine training map for ICK and BPNN</source>
   <translation>用于 ICK 和 BPNN 的精细训练图</translation>
  </message>
  <message>
   <source>Finish the deconvolution exactly</source>
   <translation>精确完成反卷积</translation>
  </message>
  <message>
   <source>First map</source>
   <translation>第一幅图</translation>
  </message>
  <message>
   <source>Fitted</source>
   <translation>拟合</translation>
  </message>
  <message>
   <source>Folder for the maps</source>
   <translation>保存各图的文件夹</translation>
  </message>
  <message>
   <source>Follow it with LOT when the fractions are exact, or when class areas must match them. Follow it with Most likely class when they come from unmixing or a classifier, so that their errors can be overruled.</source>
   <translation>丰度精确或类别面积必须与之一致时，其后使用 LOT。丰度来自解混或分类器时，其后使用“最可能的类别”，以便纠正其误差。</translation>
  </message>
  <message>
   <source>Follows the paper's 20 iterations with a least-squares search. Turn it off for the printed procedure alone.</source>
   <translation>在论文的 20 次迭代之后再做最小二乘搜索。关闭后仅执行论文中的步骤。</translation>
  </message>
  <message>
   <source>For square metres of cover, it is {area:g}.</source>
   <translation>若数值为覆盖面积（平方米），则应为 {area:g}。</translation>
  </message>
  <message>
   <source>Forest</source>
   <translation>森林</translation>
  </message>
  <message>
   <source>Fraction accuracy</source>
   <translation>丰度精度</translation>
  </message>
  <message>
   <source>Fractions</source>
   <translation>丰度</translation>
  </message>
  <message>
   <source>Fractions or class map</source>
   <translation>丰度或类别图</translation>
  </message>
  <message>
   <source>Fractions that were counted from a finer map are exact, and those from unmixing or a classifier have errors. The Learned method and the Automatic allocation treat the two differently. Automatic tells which kind you have from the values.</source>
   <translation>决定 Learned 方法的权重和“自动”分配方式。若丰度的取值或空间格局表明它们由更精细的图统计而来，“自动”即视其为精确丰度。</translation>
  </message>
  <message>
   <source>Fractions were estimated from “{image}” and mapped at zoom {zoom}. They are scored against “{name}” outside the training data. Times leave out the training, and only that of Map land cover from an image includes the estimation.</source>
   <translation>由“{image}”估计丰度，并以放大倍数 {zoom} 制图。在训练数据之外对照“{name}”评分。耗时不含训练，且只有“由影像生成土地覆盖图”的耗时包含丰度估计。</translation>
  </message>
  <message>
   <source>Fractions, to count mixed pixels only</source>
   <translation>丰度（用于仅统计混合像元）</translation>
  </message>
  <message>
   <source>Frequency</source>
   <translation>频率</translation>
  </message>
  <message>
   <source>From here on, the log has only what differs from the date before.</source>
   <translation>从这里开始，日志只记录与上一个日期不同的内容。</translation>
  </message>
  <message>
   <source>From the size of the points</source>
   <translation>由点的大小确定</translation>
  </message>
  <message>
   <source>From {first} to {last}, {clear} dates are clear and {partly} are partly hidden. {left_out} dates or files are left out.</source>
   <translation>从 {first} 到 {last}，{clear} 个日期清晰，{partly} 个日期部分被遮挡。舍弃了 {left_out} 个日期或文件。</translation>
  </message>
  <message>
   <source>From “Draw a validation sample”, on this map or an earlier one. Points from another tool must be random within each class of this map, or within the strata.</source>
   <translation>由“抽取验证样本”在此图或较早的图上生成。来自其他工具的点必须在此图的各类别内或各层内随机分布。</translation>
  </message>
  <message>
   <source>Fuller regions are areas, and shapes are measured by the fractions. 1 turns both off, as in the paper.</source>
   <translation>更满的区域为面状，且形状按丰度度量。设为 1 则两者都关闭，与论文一致。</translation>
  </message>
  <message>
   <source>Further bands</source>
   <translation>更多波段</translation>
  </message>
  <message>
   <source>Further layers with the same class field, such as the points of “Suggest where to label”. Points without a class are skipped.</source>
   <translation>具有相同类别字段的其他图层，例如“建议标注位置”生成的点。没有类别的点会被跳过。</translation>
  </message>
  <message>
   <source>Further nodata values</source>
   <translation>其他无数据值</translation>
  </message>
  <message>
   <source>Fuses the fractions of several images whose pixels are shifted against each other.</source>
   <translation>融合多幅像元彼此错位的影像的丰度。</translation>
  </message>
  <message>
   <source>Fusion</source>
   <translation>融合方式</translation>
  </message>
  <message>
   <source>Generalise</source>
   <translation>综合</translation>
  </message>
  <message>
   <source>Generate a synthetic scene</source>
   <translation>生成合成场景</translation>
  </message>
  <message>
   <source>GeoJSON cannot name this CRS, so “{name}” is written in WGS 84.</source>
   <translation>GeoJSON 无法标明此坐标参照系，因此“{name}”以 WGS 84 写出。</translation>
  </message>
  <message>
   <source>Geometry</source>
   <translation>几何类型</translation>
  </message>
  <message>
   <source>Give either ENDMEMBERS or TRAINING features, and not both.</source>
   <translation>请给出 ENDMEMBERS 或 TRAINING 要素，二者只能选一。</translation>
  </message>
  <message>
   <source>Give either a REFERENCE map or validation POINTS, and not both.</source>
   <translation>请提供 REFERENCE 参考图或 POINTS 验证点，二者选一。</translation>
  </message>
  <message>
   <source>Give either an EARLIER map or EARLIER_WATER, and not both.</source>
   <translation>请只提供 EARLIER 或 EARLIER_WATER 其中之一。</translation>
  </message>
  <message>
   <source>Give it only if the class names in the table look garbled. Examples are gbk and cp1250.</source>
   <translation>仅用于旧式代码页的表格，例如 gbk 或 cp1250。</translation>
  </message>
  <message>
   <source>Give it together with training data. Its fractions are estimated and mapped, and the maps are scored outside the training data.</source>
   <translation>需配合训练数据。由它估计的丰度会被制图，并在训练数据之外对照精细图评分。</translation>
  </message>
  <message>
   <source>Give the spectra as (endmembers, bands), without NaN.</source>
   <translation>请以 (端元, 波段) 的形状给出光谱，且不含 NaN。</translation>
  </message>
  <message>
   <source>Give them in any order. Each one's date is read from its metadata or its name. Tiles or band files of one date are joined.</source>
   <translation>顺序不限。日期从元数据或名称中读取。同一日期的分幅或波段文件会合并。</translation>
  </message>
  <message>
   <source>Gives all subpixels of a pixel its largest class.</source>
   <translation>将像元内所有亚像元赋为该像元中占比最大的类别。</translation>
  </message>
  <message>
   <source>Gives each class's number of patches, aggregation index and perimeter–area fractal dimension, as FRAGSTATS defines them.</source>
   <translation>按 FRAGSTATS 的定义给出各类别的斑块数、聚集度指数和周长–面积分维数。</translation>
  </message>
  <message>
   <source>Gives each class's true area and the map's accuracies, with 95% intervals.</source>
   <translation>给出每个类别的真实面积和图的精度，附 95% 置信区间。</translation>
  </message>
  <message>
   <source>Gives each subpixel the class with the highest soft value. The fractions are not kept.</source>
   <translation>将每个亚像元赋为软属性值最高的类别。不保持丰度。</translation>
  </message>
  <message>
   <source>Gives each subpixel's class probabilities from a small pretrained network. It needs no training data. In our benchmarks it is the most accurate method for exact fractions and for a classifier's.</source>
   <translation>用一个小型预训练网络给出每个亚像元的类别概率，无需训练数据。在我们的基准测试中，它对精确丰度和分类器的丰度都是精度最高的方法。</translation>
  </message>
  <message>
   <source>Grassland</source>
   <translation>草地</translation>
  </message>
  <message>
   <source>Greedy (Atkinson's rule)</source>
   <translation>贪心（Atkinson 规则）</translation>
  </message>
  <message>
   <source>Greedy (best pair)</source>
   <translation>贪心（最佳配对）</translation>
  </message>
  <message>
   <source>Greedy rules make only swaps that gain. Annealing at first accepts some that lose, which helps from a random start.</source>
   <translation>贪心规则只做有增益的交换。退火在初期也接受一些有损失的交换，这对随机初始化有帮助。</translation>
  </message>
  <message>
   <source>Green is band “{green}”, and near infrared is “{nir}”.</source>
   <translation>绿光波段为“{green}”，近红外波段为“{nir}”。</translation>
  </message>
  <message>
   <source>Grows regions in each class's fractions and types them as area, line or point by their shape.</source>
   <translation>在各类别的丰度中进行区域生长，并按形状判定为面、线或点。</translation>
  </message>
  <message>
   <source>HAVF (highest value first)</source>
   <translation>HAVF (最高值优先)</translation>
  </message>
  <message>
   <source>HAVF: highest value first</source>
   <translation>HAVF：最大值优先</translation>
  </message>
  <message>
   <source>HLS Fmask</source>
   <translation>HLS Fmask</translation>
  </message>
  <message>
   <source>HNN (Hopfield network)</source>
   <translation>HNN (Hopfield 网络)</translation>
  </message>
  <message>
   <source>HNN: Hopfield neural network</source>
   <translation>HNN：Hopfield 神经网络</translation>
  </message>
  <message>
   <source>Hard classification</source>
   <translation>硬分类</translation>
  </message>
  <message>
   <source>Hard classification (baseline)</source>
   <translation>硬分类（基线）</translation>
  </message>
  <message>
   <source>Hard classification is always included.</source>
   <translation>始终包含硬分类。</translation>
  </message>
  <message>
   <source>Hectares</source>
   <translation>公顷</translation>
  </message>
  <message>
   <source>Hidden</source>
   <translation>被遮挡</translation>
  </message>
  <message>
   <source>Hidden neurons</source>
   <translation>隐层神经元数</translation>
  </message>
  <message>
   <source>Higher values hold the fractions more tightly.</source>
   <translation>值越大，对丰度的约束越严。</translation>
  </message>
  <message>
   <source>Higher values trust the fractions less. From about 1, small patches fade.</source>
   <translation>数值越大，越不信任丰度。约从 1 起，小斑块会消失。</translation>
  </message>
  <message>
   <source>How each image is sharpened.</source>
   <translation>每幅影像的锐化方法。</translation>
  </message>
  <message>
   <source>How often each pixel is visited at most.</source>
   <translation>每个像元最多被访问的次数。</translation>
  </message>
  <message>
   <source>How often, %</source>
   <translation>比例，%</translation>
  </message>
  <message>
   <source>How precisely the overall accuracy should be known. With 5, its 95% interval is about ± 5 percentage points.</source>
   <translation>总体精度应达到的 95% 误差幅度。</translation>
  </message>
  <message>
   <source>How random the first sweeps are. 0 is greedy.</source>
   <translation>最初几轮的随机程度。0 为贪心。</translation>
  </message>
  <message>
   <source>How this report was made</source>
   <translation>本报告的生成方式</translation>
  </message>
  <message>
   <source>How to read a name such as 04-01-2022</source>
   <translation>如何理解 04-01-2022 这类名称</translation>
  </message>
  <message>
   <source>How “{name}” was made</source>
   <translation>“{name}”的生成方式</translation>
  </message>
  <message>
   <source>Hybrid intra- and inter-pixel swapping (HIIPD)</source>
   <translation>像元内与像元间混合交换 (HIIPD)</translation>
  </message>
  <message>
   <source>Hybrid swapping</source>
   <translation>混合交换</translation>
  </message>
  <message>
   <source>ICK (cokriging with a training map)</source>
   <translation>ICK (使用训练图的协同克里金)</translation>
  </message>
  <message>
   <source>ICK: indicator cokriging</source>
   <translation>ICK：指示协同克里金</translation>
  </message>
  <message>
   <source>If it is left empty, it is saved in the folder of the maps as transects.csv.</source>
   <translation>若留空，则以 transects.csv 保存在图所在的文件夹中。</translation>
  </message>
  <message>
   <source>If it is left empty, it is saved in the folder of the maps as trends.csv.</source>
   <translation>若留空，则以 trends.csv 保存在图所在的文件夹中。</translation>
  </message>
  <message>
   <source>If this is ticked, the zoom factor is chosen so that the subpixels are about as large as the earlier map's pixels.</source>
   <translation>在整数放大倍数允许的范围内，使亚像元与它的像元大小一致。</translation>
  </message>
  <message>
   <source>If you choose a folder, each method's map is saved there under the method's name.</source>
   <translation>保存每种方法的图，以方法命名。</translation>
  </message>
  <message>
   <source>If you give no training map, these two methods train on the reference. That favours them, and the report says so.</source>
   <translation>若没有任何训练图，它们将在参考图上训练，报告会注明这一点。</translation>
  </message>
  <message>
   <source>If you give the coarse fractions, only pixels with several classes are counted. Every method gets pure pixels right, so the papers leave them out.</source>
   <translation>纯像元会抬高所有方法的精度，因此论文将其排除。</translation>
  </message>
  <message>
   <source>If you give the coarse fractions, only pixels with several classes are counted. Give the same fractions when you draw the sample and when you estimate from it.</source>
   <translation>抽取样本和由样本估计时，请给出相同的丰度。</translation>
  </message>
  <message>
   <source>If you know the class of some subpixels, give them as a fine map that is nodata elsewhere. They keep their class.</source>
   <translation>精细类别图，类别未知处为无数据。其中的类别会被保留。</translation>
  </message>
  <message>
   <source>Image</source>
   <translation>影像</translation>
  </message>
  <message>
   <source>Images or products</source>
   <translation>影像或产品</translation>
  </message>
  <message>
   <source>Import a satellite product</source>
   <translation>导入卫星产品</translation>
  </message>
  <message>
   <source>In sequence</source>
   <translation>按顺序</translation>
  </message>
  <message>
   <source>In the map</source>
   <translation>地图中</translation>
  </message>
  <message>
   <source>In the reference</source>
   <translation>参考中</translation>
  </message>
  <message>
   <source>In “{name}” the spectra could lie in rows or in columns. Write “class” in the first cell for rows, or “band” for columns.</source>
   <translation>“{name}”中的光谱既可能按行也可能按列排列。按行请在第一个单元格写“class”，按列请写“band”。</translation>
  </message>
  <message>
   <source>In “{name}” these classes are water, and all others are land: {classes}.</source>
   <translation>“{name}”中以下类别为水体，其余均为陆地：{classes}。</translation>
  </message>
  <message>
   <source>Incorrect value for {parameter}</source>
   <translation>{parameter} 的值不正确</translation>
  </message>
  <message>
   <source>Indicator cokriging with fine semivariograms deconvolved from the fractions themselves.</source>
   <translation>指示协同克里金，其精细半变异函数由丰度本身反卷积得到。</translation>
  </message>
  <message>
   <source>Initial map</source>
   <translation>初始图</translation>
  </message>
  <message>
   <source>Integration</source>
   <translation>整合方式</translation>
  </message>
  <message>
   <source>Interpolates each class's fractions between the four nearest pixel centres.</source>
   <translation>在最近的四个像元中心之间对各类别丰度插值。</translation>
  </message>
  <message>
   <source>Interpolates each class's fractions by cubic convolution.</source>
   <translation>用三次卷积对各类别丰度插值。</translation>
  </message>
  <message>
   <source>Interpolates each class's fractions with Gaussian basis functions. It was rebuilt from other papers' descriptions, and not checked against the original.</source>
   <translation>用高斯基函数对各类别丰度插值。此为根据描述重建的实现，未与原论文核对。</translation>
  </message>
  <message>
   <source>It cannot be told how the values of “{name}” become reflectance from 0 to 1: its brightest band is usually {usual:.4g}. Give the value that stands for a reflectance of 1 as SCALE, and any OFFSET. For an uncalibrated picture use “Map land cover from an image” (spm:mapimage).</source>
   <translation>无法判断“{name}”的值如何换算为 0 到 1 的反射率：其最亮波段通常为 {usual:.4g}。请通过 SCALE 给出代表反射率 1 的值，并给出 OFFSET（如有）。对于未定标的图片，请使用“由影像生成土地覆盖图”(spm:mapimage)。</translation>
  </message>
  <message>
   <source>It cannot be told what kind of quality band “{name}” is. Give a raster with one band, and choose its kind as QUALITY_KIND.</source>
   <translation>无法判断“{name}”是哪种质量波段。请给出单波段栅格，并用 QUALITY_KIND 选择其种类。</translation>
  </message>
  <message>
   <source>It cannot be told which bands are green, near infrared and shortwave infrared. The image has: {bands}. Give their numbers as GREEN, NIR and SWIR, each a different one.</source>
   <translation>无法判断哪些波段是绿光、近红外和短波红外。影像包含：{bands}。请通过 GREEN、NIR 和 SWIR 给出各不相同的波段编号。</translation>
  </message>
  <message>
   <source>It cannot be told which classes of “{name}” are water. It has: {classes}. List the codes or names of water as WATER_CLASSES.</source>
   <translation>无法判断“{name}”中哪些类别是水体。它包含：{classes}。请通过 WATER_CLASSES 列出水体的代码或名称。</translation>
  </message>
  <message>
   <source>It has no data in the study area.</source>
   <translation>它在研究区内没有数据。</translation>
  </message>
  <message>
   <source>It is 1 where a pixel is unlike every training pixel, and 0 elsewhere. Where it is 1, the map is only a guess.</source>
   <translation>与所有训练像元都不相似的像元为 1，其余为 0。这些位置的分类只是猜测。</translation>
  </message>
  <message>
   <source>It is found by itself if some name has a day after the 12th.</source>
   <translation>若某个名称中的日大于 12，则可自动判断。</translation>
  </message>
  <message>
   <source>It is in the image's units. High values show land that none of your classes explains.</source>
   <translation>单位与影像相同。数值高说明可能缺少类别。</translation>
  </message>
  <message>
   <source>It lies outside the study area, or apart from the other images.</source>
   <translation>它位于研究区之外，或与其他影像不相接。</translation>
  </message>
  <message>
   <source>It runs from 0.5 at the shoreline to 1 far from it. It is not a calibrated probability.</source>
   <translation>岸线处为 0.5，远离岸线处为 1。它不是经过校准的概率。</translation>
  </message>
  <message>
   <source>Iterations</source>
   <translation>迭代次数</translation>
  </message>
  <message>
   <source>Its 95% margin, in percentage points</source>
   <translation>其 95% 误差幅度（百分点）</translation>
  </message>
  <message>
   <source>Its archive (.tar or .zip), its metadata file (…_MTL.txt or MTD_MSIL….xml), or any one band file with the others beside it.</source>
   <translation>其压缩包（.tar 或 .zip）、元数据文件（…_MTL.txt 或 MTD_MSIL….xml），或任一波段文件（其余文件须在旁边）。</translation>
  </message>
  <message>
   <source>Its code or name, for the boundaries, the frequency and the transects. Leave it empty for water, or for all classes of a model.</source>
   <translation>其代码或名称，用于边界、频率和断面。留空表示水体，或模型的全部类别。</translation>
  </message>
  <message>
   <source>Its code or name. Leave it empty for all classes.</source>
   <translation>其代码或名称。留空表示全部类别。</translation>
  </message>
  <message>
   <source>Its images and its Landsat, Sentinel-2 and HLS products are used, also in subfolders and archives.</source>
   <translation>使用其中的影像及 Landsat、Sentinel-2 和 HLS 产品，包括子文件夹和压缩包。</translation>
  </message>
  <message>
   <source>Its indexes, over its whole extent, are shown beside the map's.</source>
   <translation>其全图范围的指数将与地图的指数并列显示。</translation>
  </message>
  <message>
   <source>Its name may mean {first} or {second}. Say which as DATE_ORDER.</source>
   <translation>其名称可能表示 {first} 或 {second}。请通过 DATE_ORDER 指明。</translation>
  </message>
  <message>
   <source>Its standard error</source>
   <translation>其标准误</translation>
  </message>
  <message>
   <source>Its weight in the shape–density index.</source>
   <translation>它在形状–密度指数中的权重。</translation>
  </message>
  <message>
   <source>Joint (agrees with every image)</source>
   <translation>联合（与每幅影像一致）</translation>
  </message>
  <message>
   <source>Kappa</source>
   <translation>Kappa 系数</translation>
  </message>
  <message>
   <source>Keep detail</source>
   <translation>保留细节</translation>
  </message>
  <message>
   <source>Keep the default, unless you want to repeat a paper exactly. The paper scales the soft values over all classes, also those that the pixel lacks. That is slower and a little less accurate. To repeat its HAVF or UOS in two steps, write raw values in the first step, and choose this option in the second.</source>
   <translation>论文在所有类别（包括像元中没有的类别）间归一化软值，较慢且精度略低。若要分两步重现其 HAVF 或 UOS，请写出原始值，并在分配时选择此项。</translation>
  </message>
  <message>
   <source>Keep the fractions</source>
   <translation>保持丰度</translation>
  </message>
  <message>
   <source>Kind of quality band</source>
   <translation>质量波段的种类</translation>
  </message>
  <message>
   <source>Kriging</source>
   <translation>克里金</translation>
  </message>
  <message>
   <source>Kriging from pixel centres</source>
   <translation>克里金插值</translation>
  </message>
  <message>
   <source>LOT (keeps the fractions, optimal)</source>
   <translation>LOT (保持丰度，最优)</translation>
  </message>
  <message>
   <source>LOT: linear optimisation</source>
   <translation>LOT：线性优化</translation>
  </message>
  <message>
   <source>Label the points</source>
   <translation>标注这些点</translation>
  </message>
  <message>
   <source>Labelled</source>
   <translation>已标注</translation>
  </message>
  <message>
   <source>Labelled points</source>
   <translation>已标注的点</translation>
  </message>
  <message>
   <source>Labels must be whole numbers from 0 to 254, with 255 for nodata. Recode the maps.</source>
   <translation>标签必须是 0 到 254 的整数，255 表示无数据。请对图重新编码。</translation>
  </message>
  <message>
   <source>Land</source>
   <translation>陆地</translation>
  </message>
  <message>
   <source>Land that has become water, in hectares</source>
   <translation>由陆地变为水体的面积（公顷）</translation>
  </message>
  <message>
   <source>Landsat Collection 2 QA_PIXEL</source>
   <translation>Landsat Collection 2 QA_PIXEL</translation>
  </message>
  <message>
   <source>Landscape indexes</source>
   <translation>景观指数</translation>
  </message>
  <message>
   <source>Landscape indexes (PAFRAC, AI, patches)</source>
   <translation>景观指数（PAFRAC、AI、斑块数）</translation>
  </message>
  <message>
   <source>Laplacian</source>
   <translation>拉普拉斯</translation>
  </message>
  <message>
   <source>Laplacian favours smooth curves; the other two allow sharp edges.</source>
   <translation>拉普拉斯偏向平滑曲线；另外两种允许锐利边缘。</translation>
  </message>
  <message>
   <source>Layers</source>
   <translation>图层</translation>
  </message>
  <message>
   <source>Learned (pretrained network)</source>
   <translation>Learned (预训练网络)</translation>
  </message>
  <message>
   <source>Learned is the most accurate. Vector boundaries are the paper's, and its authors hold a patent on them. The others are allocated by LOT.</source>
   <translation>Learned 最准确。矢量边界是论文的方法，其作者持有相关专利。其他方法由 LOT 分配。</translation>
  </message>
  <message>
   <source>Learned: pretrained network</source>
   <translation>Learned：预训练网络</translation>
  </message>
  <message>
   <source>Learned: using the weights for exact fractions, as {reason}.</source>
   <translation>Learned：使用针对精确丰度的权重，因为{reason}。</translation>
  </message>
  <message>
   <source>Learned: using the weights for noisy fractions, as {reason}.</source>
   <translation>Learned：使用针对含噪丰度的权重，因为{reason}。</translation>
  </message>
  <message>
   <source>Learning from the fine training data where classes lie inside pixels…</source>
   <translation>正在从精细训练数据中学习各类别在像元内部的位置…</translation>
  </message>
  <message>
   <source>Learning {count} classes from {bands} bands…</source>
   <translation>正在从 {bands} 个波段学习 {count} 个类别…</translation>
  </message>
  <message>
   <source>Learns each pixel's class fractions from your training data, allowing for variation within a class and for the pixel's surroundings.</source>
   <translation>从您的训练数据中学习每个像元的类别丰度，并考虑类内差异和像元的周边环境。</translation>
  </message>
  <message>
   <source>Leave it at 0 to count every pixel. Otherwise only this many small squares are counted, which are spread evenly at random. Tong et al. use 50.</source>
   <translation>0 表示全部统计。否则只统计这么多个随机均匀分布的小方块。Tong 等取 50。</translation>
  </message>
  <message>
   <source>Leave it at 0 to get as many points as the target error needs. If you extend a sample, its points count too.</source>
   <translation>0 表示按目标误差确定点数。已有的点也计算在内。</translation>
  </message>
  <message>
   <source>Leave it at 0 to have the band found by its name or wavelength. If there are further bands, their numbers follow those of the image.</source>
   <translation>0 表示按名称或波长查找该波段。编号在其他波段文件中顺延。</translation>
  </message>
  <message>
   <source>Leave it empty to use a field called “name” or “id”, or else numbers.</source>
   <translation>留空则使用名为“name”或“id”的字段，否则使用编号。</translation>
  </message>
  <message>
   <source>Leave it empty to use all bands. Choose bands to leave out those that hold shade, errors or mostly noise.</source>
   <translation>留空表示全部。可用于排除阴影、误差或噪声波段。</translation>
  </message>
  <message>
   <source>Leave it empty to work on this computer. To spread the work over a Dask cluster, give its address, such as tcp://host:8786. Use only a network that you trust.</source>
   <translation>留空则在本机计算。填入 tcp://host:8786 之类的地址后，由可信网络中的集群计算。</translation>
  </message>
  <message>
   <source>Left out</source>
   <translation>已舍弃</translation>
  </message>
  <message>
   <source>Lets one neuron per class and subpixel settle towards its neighbours while holding the fractions. It was rebuilt from other papers' descriptions, and not checked against the original.</source>
   <translation>为每个类别的每个亚像元设一个神经元，使其在保持丰度的同时趋向邻居。此为根据描述重建的实现，未与原论文核对。</translation>
  </message>
  <message>
   <source>Like the training</source>
   <translation>与训练数据相似</translation>
  </message>
  <message>
   <source>Line</source>
   <translation>线</translation>
  </message>
  <message>
   <source>Line placement</source>
   <translation>线的放置方式</translation>
  </message>
  <message>
   <source>Line width in pixels</source>
   <translation>线宽（像元）</translation>
  </message>
  <message>
   <source>Line {line} of “{name}” gives “{cell}” a second class. Keep one line for each.</source>
   <translation>“{name}”第 {line} 行为“{cell}”指定了第二个类别。每个类别请只保留一行。</translation>
  </message>
  <message>
   <source>Line {line} of “{name}” has “{cell}” in column {column}, where one of these classes belongs: {classes}. The first column is the earlier class, and the second today's.</source>
   <translation>“{name}”第 {line} 行第 {column} 列是“{cell}”，而此处应为以下类别之一：{classes}。第一列是早期的类别，第二列是现在的类别。</translation>
  </message>
  <message>
   <source>Line {line} of “{name}” has “{cell}” where a number belongs. Correct it or remove the line.</source>
   <translation>“{name}”第 {line} 行应为数字之处是“{cell}”。请更正或删除该行。</translation>
  </message>
  <message>
   <source>Linearised pixel swapping</source>
   <translation>线性化像元交换</translation>
  </message>
  <message>
   <source>Linearised pixel swapping (LPSA)</source>
   <translation>线性化像元交换 (LPSA)</translation>
  </message>
  <message>
   <source>Lines</source>
   <translation>线</translation>
  </message>
  <message>
   <source>Lines across the boundary, for example from the dunes out to sea. On each date, the distance from a line's start to the boundary is measured.</source>
   <translation>横跨边界的线，例如从沙丘指向海。在每个日期量测线的起点到边界的距离。</translation>
  </message>
  <message>
   <source>Lines outline each class, so a boundary appears once for each side. Polygons cover the map. The third choice draws each boundary once, and names the classes on its left and right. Lines end at the frame and at nodata.</source>
   <translation>“线”勾勒每个类别，因此一条边界在两侧各出现一次。“多边形”覆盖全图。第三个选项将每条边界只绘制一次，并注明其左右两侧的类别。线止于图框和无数据区域。</translation>
  </message>
  <message>
   <source>Lines with the classes on both sides</source>
   <translation>注明两侧类别的线</translation>
  </message>
  <message>
   <source>List them with commas, such as 2,4,8. Every method is run with each of them.</source>
   <translation>例如 2,4,8。每种方法都在每个倍数下运行。</translation>
  </message>
  <message>
   <source>Look for clouds in images that have no cloud mask</source>
   <translation>在没有云掩膜的影像中检测云</translation>
  </message>
  <message>
   <source>Looks like cloud</source>
   <translation>疑似云</translation>
  </message>
  <message>
   <source>MAP (maximum a posteriori)</source>
   <translation>MAP (最大后验)</translation>
  </message>
  <message>
   <source>MAP: maximum a posteriori reconstruction</source>
   <translation>MAP：最大后验重建</translation>
  </message>
  <message>
   <source>MASK needs polygons. Choose a polygon layer, or buffer this one.</source>
   <translation>MASK 需要面要素。请选择面图层，或为此图层建立缓冲区。</translation>
  </message>
  <message>
   <source>Makes the map smooth by simulated annealing, and may depart from the fractions to do so. It was rebuilt from other papers' descriptions, and not checked against the original.</source>
   <translation>通过退火使类别趋于平滑，为此可能偏离丰度。此为根据描述重建的实现，未与原论文核对。</translation>
  </message>
  <message>
   <source>Many pixels of “{name}” have the value {value:g} in every band, and are treated as land. If that is a border or fill, give it as NODATA.</source>
   <translation>“{name}”有许多像元在所有波段的值都是 {value:g}，它们被当作地物处理。如果这是边框或填充值，请将其填入 NODATA。</translation>
  </message>
  <message>
   <source>Map</source>
   <translation>制图</translation>
  </message>
  <message>
   <source>Map 1 right</source>
   <translation>图 1 正确</translation>
  </message>
  <message>
   <source>Map 1 wrong</source>
   <translation>图 1 错误</translation>
  </message>
  <message>
   <source>Map 2 right</source>
   <translation>图 2 正确</translation>
  </message>
  <message>
   <source>Map 2 wrong</source>
   <translation>图 2 错误</translation>
  </message>
  <message>
   <source>Map land cover from an image</source>
   <translation>由影像生成土地覆盖图</translation>
  </message>
  <message>
   <source>Map water and shorelines</source>
   <translation>水体与岸线制图</translation>
  </message>
  <message>
   <source>Mapped, ha</source>
   <translation>图上面积（公顷）</translation>
  </message>
  <message>
   <source>Maps many dates in one run, and gives each class's area and boundary through time. It maps water, or the classes of a saved model.</source>
   <translation>一次运行即可对多个日期制图，并给出各类别的面积和边界随时间的变化。可绘制水体，或已保存模型的各类别。</translation>
  </message>
  <message>
   <source>Maps water finer than an image's pixels, and traces its shoreline. It needs no training data.</source>
   <translation>以比影像像元更精细的尺度绘制水体并提取岸线，无需训练数据。</translation>
  </message>
  <message>
   <source>Mark what was mapped wrongly, with a class such as “water” or “land”. Pixels that look like these are corrected everywhere.</source>
   <translation>标记分错的位置，并赋予“水体”或“陆地”等类别。各处与之相似的像元都会得到修正。</translation>
  </message>
  <message>
   <source>Markov random field</source>
   <translation>马尔可夫随机场</translation>
  </message>
  <message>
   <source>Markov random field (MRF)</source>
   <translation>马尔可夫随机场 (MRF)</translation>
  </message>
  <message>
   <source>Masked</source>
   <translation>已掩膜</translation>
  </message>
  <message>
   <source>Matrix products: numpy's BLAS, called directly.</source>
   <translation>矩阵乘法：直接调用 numpy 的 BLAS。</translation>
  </message>
  <message>
   <source>Maximum density of a line</source>
   <translation>线的最大密度</translation>
  </message>
  <message>
   <source>Maximum mean fraction of a line</source>
   <translation>线的最大平均丰度</translation>
  </message>
  <message>
   <source>Maximum number of iterations</source>
   <translation>最大迭代次数</translation>
  </message>
  <message>
   <source>Maximum number of sweeps</source>
   <translation>最大遍历次数</translation>
  </message>
  <message>
   <source>Maximum share of interior pixels in a line</source>
   <translation>线的内部像元最大占比</translation>
  </message>
  <message>
   <source>McNemar's test</source>
   <translation>McNemar 检验</translation>
  </message>
  <message>
   <source>McNemar's z</source>
   <translation>McNemar z 值</translation>
  </message>
  <message>
   <source>McNemar's z for each pair</source>
   <translation>各方法两两之间的 McNemar z 值</translation>
  </message>
  <message>
   <source>Mean (as in the paper)</source>
   <translation>均值（与论文一致）</translation>
  </message>
  <message>
   <source>Mean Moran's I of the classes</source>
   <translation>各类别莫兰指数的均值</translation>
  </message>
  <message>
   <source>Mean averages the sharpened images, as the paper does. Joint goes on to make the result agree with every image.</source>
   <translation>“均值”与论文一样对锐化后的影像求平均。“联合”进一步使结果与每幅影像一致。</translation>
  </message>
  <message>
   <source>Mean class accuracy in cross-validation, %</source>
   <translation>交叉验证的平均类别精度，%</translation>
  </message>
  <message>
   <source>Mean class accuracy, %</source>
   <translation>平均类别精度，%</translation>
  </message>
  <message>
   <source>Mean error</source>
   <translation>平均误差</translation>
  </message>
  <message>
   <source>Mean spectrum of each class</source>
   <translation>各类别的平均光谱</translation>
  </message>
  <message>
   <source>Measure</source>
   <translation>指标</translation>
  </message>
  <message>
   <source>Measures how clumped each class is, with eight neighbours.</source>
   <translation>以八邻域度量各类别的聚集程度。</translation>
  </message>
  <message>
   <source>Method</source>
   <translation>方法</translation>
  </message>
  <message>
   <source>Method for areas</source>
   <translation>面状地物的方法</translation>
  </message>
  <message>
   <source>Methods</source>
   <translation>方法</translation>
  </message>
  <message>
   <source>Minimum clear share of a date, %</source>
   <translation>日期的最低可见比例（%）</translation>
  </message>
  <message>
   <source>Minimum mapping unit, ha</source>
   <translation>最小制图单元（公顷）</translation>
  </message>
  <message>
   <source>Minimum number of points per class</source>
   <translation>每类最少点数</translation>
  </message>
  <message>
   <source>Minimum shape index of a line</source>
   <translation>线的最小形状指数</translation>
  </message>
  <message>
   <source>Minimum shape–density index of a line</source>
   <translation>线的最小形状–密度指数</translation>
  </message>
  <message>
   <source>Minimum share with data</source>
   <translation>有数据部分的最小占比</translation>
  </message>
  <message>
   <source>Minimum size of an area, in pixels</source>
   <translation>面的最小尺寸（像元）</translation>
  </message>
  <message>
   <source>Misclassified as</source>
   <translation>被误分为</translation>
  </message>
  <message>
   <source>Model for other images</source>
   <translation>用于其他影像的模型</translation>
  </message>
  <message>
   <source>Models</source>
   <translation>模型</translation>
  </message>
  <message>
   <source>Month, day, year</source>
   <translation>月、日、年</translation>
  </message>
  <message>
   <source>Moran's I</source>
   <translation>莫兰指数</translation>
  </message>
  <message>
   <source>Moran's I of a fine map</source>
   <translation>精细图的莫兰指数</translation>
  </message>
  <message>
   <source>Moran's I of the fractions</source>
   <translation>丰度的莫兰指数</translation>
  </message>
  <message>
   <source>More rounds fit the images more closely.</source>
   <translation>轮数越多，与影像拟合得越紧。</translation>
  </message>
  <message>
   <source>More training</source>
   <translation>更多训练数据</translation>
  </message>
  <message>
   <source>Most likely class (for noisy fractions)</source>
   <translation>最可能的类别 (适用于含噪丰度)</translation>
  </message>
  <message>
   <source>Most likely class (winner takes all)</source>
   <translation>最可能的类别（胜者全得）</translation>
  </message>
  <message>
   <source>NICK (cokriging without training)</source>
   <translation>NICK (无需训练的协同克里金)</translation>
  </message>
  <message>
   <source>NICK: indicator cokriging without training</source>
   <translation>NICK：无需训练的指示协同克里金</translation>
  </message>
  <message>
   <source>NODATA is “{text}”. Give numbers, separated by commas.</source>
   <translation>NODATA 的值为“{text}”。请给出以逗号分隔的数字。</translation>
  </message>
  <message>
   <source>Neighbouring subpixels are not independent, so on whole maps the test overstates significance.</source>
   <translation>相邻亚像元并不独立，因此对整幅图检验会高估显著性。</translation>
  </message>
  <message>
   <source>Neither its metadata nor its name has a date. Put one in its name, such as 2022-01-31.</source>
   <translation>其元数据和名称中都没有日期。请在名称中加入日期，例如 2022-01-31。</translation>
  </message>
  <message>
   <source>Net change, m</source>
   <translation>净变化（米）</translation>
  </message>
  <message>
   <source>No CLASS_FIELD is chosen, so each feature is a class of its own.</source>
   <translation>未选择 CLASS_FIELD，因此每个要素自成一类。</translation>
  </message>
  <message>
   <source>No Dask scheduler answers at “{address}” ({error}). Check the address and that the scheduler runs, or leave SCHEDULER empty.</source>
   <translation>“{address}”处没有 Dask 调度器响应（{error}）。请检查地址及调度器是否在运行，或将 SCHEDULER 留空。</translation>
  </message>
  <message>
   <source>No bands of a Landsat 4–9 Collection 2, Sentinel-2 or HLS product were found with “{name}”. Give the product's archive, or its metadata file or a band file with the rest beside it. The files must have their original names.</source>
   <translation>在“{name}”处未找到 Landsat 4–9 Collection 2、Sentinel-2 或 HLS 产品的波段。请给出产品的压缩包，或其元数据文件、波段文件（其余文件须在旁边）。文件必须保持原名。</translation>
  </message>
  <message>
   <source>No change</source>
   <translation>无变化</translation>
  </message>
  <message>
   <source>No class is misclassified as another as much as one time in ten.</source>
   <translation>没有哪个类别被误分为另一类别的比例达到十分之一。</translation>
  </message>
  <message>
   <source>No class of “{name}” matches today's: it has {classes}. Match them in a recoding table (EARLIER_CLASSES).</source>
   <translation>“{name}”中没有任何类别与现在的类别匹配：它含有 {classes}。请用重编码表 (EARLIER_CLASSES) 进行匹配。</translation>
  </message>
  <message>
   <source>No date could be mapped. {reasons}</source>
   <translation>没有可制图的日期。{reasons}</translation>
  </message>
  <message>
   <source>No images were found. Check INPUTS and INPUT_FOLDER.</source>
   <translation>未找到影像。请检查 INPUTS 和 INPUT_FOLDER。</translation>
  </message>
  <message>
   <source>No labelled point lies in these classes of the map: {classes}. Label some in each; “Draw a validation sample” (spm:samplepoints) places them.</source>
   <translation>图中以下类别内没有已标注的点：{classes}。请在每类中标注一些点；“抽取验证样本”（spm:samplepoints）可以布设它们。</translation>
  </message>
  <message>
   <source>No labelled point lies in these small classes, so they are taken as rightly mapped, and the margins leave out their error: {classes}.</source>
   <translation>以下小类别内没有已标注的点，因此视为制图正确，误差幅度不含其误差：{classes}。</translation>
  </message>
  <message>
   <source>No labelled point lies in these small strata, so they are taken to be like the rest: {classes}.</source>
   <translation>以下较小的层中没有已标注的点，因此视为与其余部分相同：{classes}。</translation>
  </message>
  <message>
   <source>No method reads a layer named “{name}”. The names are: {names}.</source>
   <translation>没有任何方法读取名为“{name}”的图层。可用的名称有：{names}。</translation>
  </message>
  <message>
   <source>No outline is left. Check CLASS, or lower MIN_AREA.</source>
   <translation>没有剩下任何轮廓。请检查 CLASS，或减小 MIN_AREA。</translation>
  </message>
  <message>
   <source>No pixel is left. Choose another date, or mask less with QUALITY_FLAGS.</source>
   <translation>没有剩下任何像元。请另选日期，或用 QUALITY_FLAGS 减少掩膜。</translation>
  </message>
  <message>
   <source>No pixel of the image has data in enough of its bands: about a third are needed. Check the bands' extent, CRS and nodata value, or leave some out.</source>
   <translation>影像中没有像元在足够多的波段上有数据：约需三分之一。请检查各波段的范围、坐标系和无数据值，或去掉一些波段。</translation>
  </message>
  <message>
   <source>No pixel of “{name}” has a fraction above 0. Check the layer and its bands.</source>
   <translation>“{name}”中没有丰度大于 0 的像元。请检查图层及其波段。</translation>
  </message>
  <message>
   <source>No point of MORE_TRAINING has a class yet. Label them first.</source>
   <translation>MORE_TRAINING 中还没有点具有类别。请先标注。</translation>
  </message>
  <message>
   <source>No shortwave infrared band was found. Without it, turbid water and surf are often missed, and shadows in towns can pass for water. If the image has one, give its number as SWIR, or add its file to MORE_BANDS.</source>
   <translation>未找到短波红外波段。缺少它时，浑浊水体和碎浪常被漏分，城镇中的阴影可能被误分为水体。若影像有该波段，请通过 SWIR 给出其编号，或将其文件加入 MORE_BANDS。</translation>
  </message>
  <message>
   <source>No training polygon or point covers a pixel of the image that has data. Check their place and CRS.</source>
   <translation>没有任何训练多边形或点覆盖影像中有数据的像元。请检查它们的位置和坐标系。</translation>
  </message>
  <message>
   <source>No transect lies on the images. Check the place and CRS of TRANSECTS.</source>
   <translation>没有断面位于影像上。请检查 TRANSECTS 的位置和坐标参照系。</translation>
  </message>
  <message>
   <source>Noisy (from unmixing or a classifier)</source>
   <translation>含噪（来自解混或分类器）</translation>
  </message>
  <message>
   <source>None of the training data lies on the image. Check the place and the CRS of both.</source>
   <translation>所有训练数据都不在影像范围内。请检查二者的位置和坐标系。</translation>
  </message>
  <message>
   <source>Normalisation</source>
   <translation>归一化</translation>
  </message>
  <message>
   <source>Nugget</source>
   <translation>块金值</translation>
  </message>
  <message>
   <source>Number of patches</source>
   <translation>斑块数</translation>
  </message>
  <message>
   <source>Number of points</source>
   <translation>点数</translation>
  </message>
  <message>
   <source>Number of sample units</source>
   <translation>样本单元数</translation>
  </message>
  <message>
   <source>Number of the green band</source>
   <translation>绿光波段的编号</translation>
  </message>
  <message>
   <source>Number of the near infrared band</source>
   <translation>近红外波段的编号</translation>
  </message>
  <message>
   <source>Number of the shortwave infrared band (1.6 µm)</source>
   <translation>短波红外波段（1.6 µm）的编号</translation>
  </message>
  <message>
   <source>Numbers in the stack, such as 1,2,3. Leave empty for all.</source>
   <translation>堆叠后的波段编号，例如 1,2,3。留空表示全部。</translation>
  </message>
  <message>
   <source>OTHER_CLASS chooses among lines. Leave it empty for polygons.</source>
   <translation>OTHER_CLASS 用于筛选线。输出多边形时请留空。</translation>
  </message>
  <message>
   <source>Offset</source>
   <translation>偏移量</translation>
  </message>
  <message>
   <source>On the image's data the training has only one class, {name}. Add training for what surrounds it too, or check the class field (CLASS_FIELD).</source>
   <translation>在影像有数据的区域，训练数据只有一个类别：{name}。请为其周围的地物也添加训练数据，或检查类别字段 (CLASS_FIELD)。</translation>
  </message>
  <message>
   <source>One band per class: 0 absent, 1 area, 2 line, 3 point. The style shows one band at a time.</source>
   <translation>每类一个波段：0 不存在，1 面，2 线，3 点。样式每次显示一个波段。</translation>
  </message>
  <message>
   <source>One layer of lines, which QGIS's Temporal Controller can step through.</source>
   <translation>一个线图层，可用 QGIS 的时间控制器逐期查看。</translation>
  </message>
  <message>
   <source>One mean spectrum does not describe these classes: only {right:.0f}% of the training pixels come out as mostly their own class. Use Estimate fractions (spm:estimatefractions), which allows for variation.</source>
   <translation>单一的平均光谱不足以描述这些类别：只有 {right:.0f}% 的训练像元以其自身类别为主。请使用考虑类内差异的“估计丰度”(spm:estimatefractions)。</translation>
  </message>
  <message>
   <source>One or more rasters on one grid. All their bands or subdatasets are stacked in order.</source>
   <translation>位于同一格网的一个或多个栅格。其全部波段或子数据集按顺序堆叠。</translation>
  </message>
  <message>
   <source>One spectrum per polygon</source>
   <translation>每个多边形一条光谱</translation>
  </message>
  <message>
   <source>Only a stratified sample of squares of {side} × {side} pixels is counted.</source>
   <translation>只统计由 {side} × {side} 像元方块组成的分层样本。</translation>
  </message>
  <message>
   <source>Only fill</source>
   <translation>仅填充值</translation>
  </message>
  <message>
   <source>Only subpixels inside mixed pixels are counted.</source>
   <translation>仅统计混合像元内的亚像元。</translation>
  </message>
  <message>
   <source>Only where it meets this class</source>
   <translation>仅限与此类别相接处</translation>
  </message>
  <message>
   <source>Only {count} places without a label were found.</source>
   <translation>只找到 {count} 个未标注的位置。</translation>
  </message>
  <message>
   <source>Only {pcc:.0f}% of the training is recognised in cross-validation. Check its labels, add more of it, or merge the classes that are confused.</source>
   <translation>交叉验证中只有 {pcc:.0f}% 的训练数据被正确识别。请检查其标签、增加训练数据，或合并易混淆的类别。</translation>
  </message>
  <message>
   <source>Only {share:.0f}% of the study area is clear.</source>
   <translation>研究区只有 {share:.0f}% 可见。</translation>
  </message>
  <message>
   <source>Or a fine training map</source>
   <translation>或精细训练图</translation>
  </message>
  <message>
   <source>Or a folder of them</source>
   <translation>或包含它们的文件夹</translation>
  </message>
  <message>
   <source>Or a saved model</source>
   <translation>或已保存的模型</translation>
  </message>
  <message>
   <source>Or earlier water as polygons</source>
   <translation>或以多边形表示的早期水体</translation>
  </message>
  <message>
   <source>Or several allocations</source>
   <translation>或多种分配方法</translation>
  </message>
  <message>
   <source>Or several zoom factors</source>
   <translation>或多个放大倍数</translation>
  </message>
  <message>
   <source>Or training points or polygons</source>
   <translation>或训练点、多边形</translation>
  </message>
  <message>
   <source>Or type a new class</source>
   <translation>或输入新类别</translation>
  </message>
  <message>
   <source>Or validation points or polygons</source>
   <translation>或验证点、验证面</translation>
  </message>
  <message>
   <source>Ordinary kriging from the pixel centres, with a semivariogram fitted to each class's fractions.</source>
   <translation>以像元中心做普通克里金，半变异函数由各类别丰度拟合。</translation>
  </message>
  <message>
   <source>Other</source>
   <translation>其他</translation>
  </message>
  <message>
   <source>Other band files, dates or layers such as elevation. They are resampled to the image's grid. Where one has a gap, the map is made from the others.</source>
   <translation>其他波段文件、其他日期或高程等图层。它们会被重采样到影像的网格。某一图层有缺口的地方，用其余图层制图。</translation>
  </message>
  <message>
   <source>Other images of the same place, with the same pixel size and CRS. They may differ in extent and have holes. Classes are matched by code or name.</source>
   <translation>同一地点的其他影像，像元大小和坐标参照系须相同。范围可以不同，也可以有空洞。类别按代码或名称匹配。</translation>
  </message>
  <message>
   <source>Over the classes present</source>
   <translation>在像元含有的类别间</translation>
  </message>
  <message>
   <source>Overall accuracy (PCC), %</source>
   <translation>总体精度（PCC），%</translation>
  </message>
  <message>
   <source>Overall accuracy in cross-validation, %</source>
   <translation>交叉验证的总体精度（%）</translation>
  </message>
  <message>
   <source>Overlay (as in the paper)</source>
   <translation>叠加（与论文一致）</translation>
  </message>
  <message>
   <source>PCC by allocation, %</source>
   <translation>各分配方法的 PCC，%</translation>
  </message>
  <message>
   <source>PCC by zoom, %</source>
   <translation>各放大倍数的 PCC，%</translation>
  </message>
  <message>
   <source>PCC is the share of correct subpixels. Hard classification can reach a high one while losing small classes and true areas, so look at the class accuracy and the quantity disagreement too. Times include fitting, and compiling on first use.</source>
   <translation>PCC 是正确亚像元的占比。硬分类即使丢失小类别和真实面积也可能得到较高的 PCC，因此还应查看类别精度和数量不一致。用时包括拟合以及首次使用时的编译。</translation>
  </message>
  <message>
   <source>PCC of all pixels, %</source>
   <translation>全部像元的 PCC，%</translation>
  </message>
  <message>
   <source>PCC, %</source>
   <translation>PCC，%</translation>
  </message>
  <message>
   <source>Partial sill</source>
   <translation>偏基台值</translation>
  </message>
  <message>
   <source>Patches join through sides and corners.</source>
   <translation>斑块通过边和角相连。</translation>
  </message>
  <message>
   <source>Perimeter–area fractal dimension (PAFRAC)</source>
   <translation>周长–面积分维数 (PAFRAC)</translation>
  </message>
  <message>
   <source>Pixel swapping</source>
   <translation>像元交换</translation>
  </message>
  <message>
   <source>Pixel swapping (PSA)</source>
   <translation>像元交换 (PSA)</translation>
  </message>
  <message>
   <source>Pixel swapping that also heeds the fractions of the neighbouring pixels. It was rebuilt from other papers' descriptions, and not checked against the original.</source>
   <translation>同时考虑相邻像元丰度的像元交换。此为根据描述重建的实现，未与原论文核对。</translation>
  </message>
  <message>
   <source>Pixel swapping whose attraction is stretched along the direction in which each class lines up. It was rebuilt from other papers' descriptions, and not checked against the original.</source>
   <translation>引力沿各类别排列方向拉伸的像元交换。此为根据描述重建的实现，未与原论文核对。</translation>
  </message>
  <message>
   <source>Pixels or points compared</source>
   <translation>参与比较的像元或点数</translation>
  </message>
  <message>
   <source>Places random points in each class of a map, for you to label.</source>
   <translation>在图的每个类别中随机布点，供您标注。</translation>
  </message>
  <message>
   <source>Places whose class you know, in any CRS. About 50 pixels of each class, in several places, are a good start.</source>
   <translation>坐标系不限。每个类别约 50 个像元、分布在多处，即可作为良好的起点。</translation>
  </message>
  <message>
   <source>Plots each class's experimental, fitted, deconvolved and regularised semivariogram.</source>
   <translation>绘制各类别的实验、拟合、反卷积和正则化半变异函数。</translation>
  </message>
  <message>
   <source>Point</source>
   <translation>点</translation>
  </message>
  <message>
   <source>Point size in pixels</source>
   <translation>点的大小（像元）</translation>
  </message>
  <message>
   <source>Points</source>
   <translation>点数</translation>
  </message>
  <message>
   <source>Points or polygons whose true class you know, in any CRS. A polygon counts with every pixel whose centre lies in it.</source>
   <translation>类别已知，坐标参照系不限。面按其包含中心的每个像元计数。</translation>
  </message>
  <message>
   <source>Points to label</source>
   <translation>待标注的点</translation>
  </message>
  <message>
   <source>Polygons</source>
   <translation>面</translation>
  </message>
  <message>
   <source>Polygons and a training map are counted on this many subpixels along a pixel's side.</source>
   <translation>统计多边形和训练图时，像元每边划分的亚像元数。</translation>
  </message>
  <message>
   <source>Polygons of different classes overlap in {share:.1f}% of their area. There the smaller polygon counts. Check that this is what you meant.</source>
   <translation>不同类别的多边形有 {share:.1f}% 的面积相互重叠。重叠处以较小的多边形为准。请检查这是否符合您的本意。</translation>
  </message>
  <message>
   <source>Possible cloud (SCL's medium probability)</source>
   <translation>可能是云（SCL 的中等概率）</translation>
  </message>
  <message>
   <source>Prepare</source>
   <translation>数据准备</translation>
  </message>
  <message>
   <source>Prepare fractions</source>
   <translation>整理丰度</translation>
  </message>
  <message>
   <source>Printed (as in the paper)</source>
   <translation>原文做法（与论文一致）</translation>
  </message>
  <message>
   <source>Prior</source>
   <translation>先验</translation>
  </message>
  <message>
   <source>Producer's accuracy by class, %</source>
   <translation>各类别生产者精度，%</translation>
  </message>
  <message>
   <source>Producer's accuracy is how much of a class was found. User's accuracy is how much of what was mapped as it is right.</source>
   <translation>生产者精度表示某类别被找出了多少。用户精度表示被标为该类别的部分有多少是正确的。</translation>
  </message>
  <message>
   <source>Producer's, %</source>
   <translation>生产者精度，%</translation>
  </message>
  <message>
   <source>Product</source>
   <translation>产品</translation>
  </message>
  <message>
   <source>Python Fmask (2 cloud, 3 shadow, 4 snow)</source>
   <translation>Python Fmask（2 云，3 阴影，4 雪）</translation>
  </message>
  <message>
   <source>Quantity disagreement (wrong amounts), %</source>
   <translation>数量不一致（总量错误），%</translation>
  </message>
  <message>
   <source>Quantity disagreement, %</source>
   <translation>数量不一致，%</translation>
  </message>
  <message>
   <source>RBF (radial basis functions)</source>
   <translation>RBF (径向基函数)</translation>
  </message>
  <message>
   <source>RBF: radial basis functions</source>
   <translation>RBF：径向基函数</translation>
  </message>
  <message>
   <source>RMSE</source>
   <translation>均方根误差</translation>
  </message>
  <message>
   <source>RMSE is their distance from the deconvolved ones, at lags of up to three pixels. Where it is small, NICK does as well as ICK. A class that the map lacks has none.</source>
   <translation>RMSE 是它们与反卷积模型在三个像元以内步长上的差距。差距小时，NICK 与 ICK 效果相当。精细图中没有的类别没有模型。</translation>
  </message>
  <message>
   <source>RMSE over all classes</source>
   <translation>所有类别的均方根误差</translation>
  </message>
  <message>
   <source>RMSE over the image</source>
   <translation>整幅影像的 RMSE</translation>
  </message>
  <message>
   <source>Radius in subpixels</source>
   <translation>半径（亚像元）</translation>
  </message>
  <message>
   <source>Random</source>
   <translation>随机</translation>
  </message>
  <message>
   <source>Random seed</source>
   <translation>随机种子</translation>
  </message>
  <message>
   <source>Range in subpixels</source>
   <translation>变程（亚像元）</translation>
  </message>
  <message>
   <source>Ranking</source>
   <translation>排名</translation>
  </message>
  <message>
   <source>Rearrange</source>
   <translation>重新排列</translation>
  </message>
  <message>
   <source>Recoding table for the earlier map</source>
   <translation>早期图的重编码表</translation>
  </message>
  <message>
   <source>Recognise spatial patterns (areas, lines, points)</source>
   <translation>识别空间格局（面、线、点）</translation>
  </message>
  <message>
   <source>Recognises areas, lines and points, and places each in its own way.</source>
   <translation>识别面、线和点，并分别以各自的方式放置。</translation>
  </message>
  <message>
   <source>Reference</source>
   <translation>参考</translation>
  </message>
  <message>
   <source>Reference fractions</source>
   <translation>参考丰度</translation>
  </message>
  <message>
   <source>Reference map</source>
   <translation>参考图</translation>
  </message>
  <message>
   <source>Reflectance</source>
   <translation>反射率</translation>
  </message>
  <message>
   <source>Region threshold α</source>
   <translation>区域阈值 α</translation>
  </message>
  <message>
   <source>Regions grow where the fraction reaches α / zoom. The paper uses 1.</source>
   <translation>丰度达到 α / 放大倍数处生长区域。论文取 1。</translation>
  </message>
  <message>
   <source>Regions whose fractions sum to less are points. 0 turns this off, as in the paper.</source>
   <translation>丰度总和小于此值的区域视为点。设为 0 即关闭，与论文一致。</translation>
  </message>
  <message>
   <source>Regularised</source>
   <translation>正则化</translation>
  </message>
  <message>
   <source>Report</source>
   <translation>报告</translation>
  </message>
  <message>
   <source>Report on the accuracy</source>
   <translation>精度报告</translation>
  </message>
  <message>
   <source>Report on the areas</source>
   <translation>面积报告</translation>
  </message>
  <message>
   <source>Report on the dates</source>
   <translation>各日期的报告</translation>
  </message>
  <message>
   <source>Report on the methods</source>
   <translation>方法比较报告</translation>
  </message>
  <message>
   <source>Report on the test</source>
   <translation>检验报告</translation>
  </message>
  <message>
   <source>Report on the training</source>
   <translation>训练报告</translation>
  </message>
  <message>
   <source>Right</source>
   <translation>正确</translation>
  </message>
  <message>
   <source>Right only in the first map</source>
   <translation>仅第一幅图正确</translation>
  </message>
  <message>
   <source>Right only in the second map</source>
   <translation>仅第二幅图正确</translation>
  </message>
  <message>
   <source>Road (lines)</source>
   <translation>道路（线）</translation>
  </message>
  <message>
   <source>Rounds of joint fusion</source>
   <translation>联合融合的轮数</translation>
  </message>
  <message>
   <source>Rows are the map's classes and columns the reference's.</source>
   <translation>行为地图的类别，列为参考的类别。</translation>
  </message>
  <message>
   <source>Running {method}…</source>
   <translation>正在运行 {method}…</translation>
  </message>
  <message>
   <source>SCALE, OFFSET and NODATA are not applied to “{name}”.</source>
   <translation>SCALE、OFFSET 和 NODATA 不应用于“{name}”。</translation>
  </message>
  <message>
   <source>SPM_L</source>
   <translation>SPM_L</translation>
  </message>
  <message>
   <source>SPM_L: lines by templates</source>
   <translation>SPM_L：基于模板的线状地物</translation>
  </message>
  <message>
   <source>SPM_S (areas, lines and points)</source>
   <translation>SPM_S (面、线和点)</translation>
  </message>
  <message>
   <source>SPM_S: areas, lines and points</source>
   <translation>SPM_S：面、线和点</translation>
  </message>
  <message>
   <source>SPM_SP</source>
   <translation>SPM_SP</translation>
  </message>
  <message>
   <source>SPM_SP: points by Moran's I</source>
   <translation>SPM_SP：基于 Moran's I 的点状地物</translation>
  </message>
  <message>
   <source>SPM_V (vector boundaries)</source>
   <translation>SPM_V (矢量边界)</translation>
  </message>
  <message>
   <source>SPM_V: areas by vector boundaries</source>
   <translation>SPM_V：基于矢量边界的面状地物</translation>
  </message>
  <message>
   <source>SPSAM</source>
   <translation>SPSAM</translation>
  </message>
  <message>
   <source>SPSAM (spatial attraction)</source>
   <translation>SPSAM (空间引力)</translation>
  </message>
  <message>
   <source>SPSAM: spatial attraction</source>
   <translation>SPSAM：空间引力</translation>
  </message>
  <message>
   <source>Sample to extend</source>
   <translation>要扩充的样本</translation>
  </message>
  <message>
   <source>Sample units are drawn from a reference map or polygons. With points, set SAMPLE_UNITS to 0.</source>
   <translation>样本单元从参考图或多边形中抽取。使用点时，请将 SAMPLE_UNITS 设为 0。</translation>
  </message>
  <message>
   <source>Satellite products</source>
   <translation>卫星产品</translation>
  </message>
  <message>
   <source>Save them to a new file for each round. Their class field is empty.</source>
   <translation>每一轮请保存为新文件。其类别字段为空。</translation>
  </message>
  <message>
   <source>Saved model (leave empty to map water)</source>
   <translation>已保存的模型（留空则绘制水体）</translation>
  </message>
  <message>
   <source>Saves what was learned, so that other tiles or dates can be mapped without training data.</source>
   <translation>保存学到的内容，以便无需训练数据即可为其他图幅或日期制图。</translation>
  </message>
  <message>
   <source>Scale factor</source>
   <translation>比例因子</translation>
  </message>
  <message>
   <source>Scale of the spectra</source>
   <translation>光谱的缩放系数</translation>
  </message>
  <message>
   <source>Scatters objects smaller than a pixel until their Moran's I meets a target. All else is mapped as areas.</source>
   <translation>打散小于一个像元的地物，直至其莫兰指数达到目标。其余均按面制图。</translation>
  </message>
  <message>
   <source>Second class map</source>
   <translation>第二幅类别图</translation>
  </message>
  <message>
   <source>Second map</source>
   <translation>第二幅图</translation>
  </message>
  <message>
   <source>Seconds</source>
   <translation>秒</translation>
  </message>
  <message>
   <source>Semivariograms</source>
   <translation>半变异函数</translation>
  </message>
  <message>
   <source>Semivariograms and their deconvolution</source>
   <translation>半变异函数及其反卷积</translation>
  </message>
  <message>
   <source>Sentinel-2 QA60</source>
   <translation>Sentinel-2 QA60</translation>
  </message>
  <message>
   <source>Sentinel-2 SCL</source>
   <translation>Sentinel-2 SCL</translation>
  </message>
  <message>
   <source>Series of dates: areas and outlines</source>
   <translation>时间序列：面积与轮廓</translation>
  </message>
  <message>
   <source>Share of the image that is unlike the training, %</source>
   <translation>影像中与训练数据不相似的比例（%）</translation>
  </message>
  <message>
   <source>Share with data after masking, %</source>
   <translation>掩膜后有数据的比例，%</translation>
  </message>
  <message>
   <source>Sharpen</source>
   <translation>锐化</translation>
  </message>
  <message>
   <source>Shift down, in fine pixels</source>
   <translation>向下位移（精细像元）</translation>
  </message>
  <message>
   <source>Shift to the right, in fine pixels</source>
   <translation>向右位移（精细像元）</translation>
  </message>
  <message>
   <source>Shifted fractions</source>
   <translation>位移影像的丰度</translation>
  </message>
  <message>
   <source>Shifted images</source>
   <translation>多幅偏移影像</translation>
  </message>
  <message>
   <source>Shifted images (MSI)</source>
   <translation>多幅位移影像（MSI）</translation>
  </message>
  <message>
   <source>Shoreline</source>
   <translation>岸线</translation>
  </message>
  <message>
   <source>Shortwave infrared is “{swir}”.</source>
   <translation>短波红外波段为“{swir}”。</translation>
  </message>
  <message>
   <source>Side of a sample unit</source>
   <translation>样本单元的边长</translation>
  </message>
  <message>
   <source>Significant at 5%</source>
   <translation>在 5% 水平上显著</translation>
  </message>
  <message>
   <source>Size in pixels</source>
   <translation>大小（像元）</translation>
  </message>
  <message>
   <source>Small classes get at least this many points, as far as the total number allows.</source>
   <translation>在给定点数允许的范围内，小类别至少得到这么多点。</translation>
  </message>
  <message>
   <source>Small fractions beside a region take its type. The paper makes them points.</source>
   <translation>区域旁的小丰度取该区域的类型。论文将其视为点。</translation>
  </message>
  <message>
   <source>Small objects</source>
   <translation>小地物</translation>
  </message>
  <message>
   <source>Smaller steps are steadier and slower.</source>
   <translation>步长越小越稳定，也越慢。</translation>
  </message>
  <message>
   <source>Smoothing, in pixels</source>
   <translation>平滑（像元）</translation>
  </message>
  <message>
   <source>Snow</source>
   <translation>雪</translation>
  </message>
  <message>
   <source>Soft values</source>
   <translation>软属性值</translation>
  </message>
  <message>
   <source>Soft values of the shape {soft} do not subdivide fractions of the shape {shape}. Give the fractions that they were made from.</source>
   <translation>形状为 {soft} 的软属性值不是形状为 {shape} 的丰度的细分。请提供生成它们所用的丰度。</translation>
  </message>
  <message>
   <source>Some names have only a month or a year. Its first day is taken as the date.</source>
   <translation>有些名称只有月份或年份，以其第一天作为日期。</translation>
  </message>
  <message>
   <source>Some points of “{name}” have no map_code, so they were not drawn with the rest. Points that were placed by hand make the estimate wrong. Delete them, and use EXISTING in “Draw a validation sample” to get more.</source>
   <translation>“{name}”的部分点没有 map_code，说明它们不是与其余点一同抽取的。手工放置的点会使估计出错。请删除它们，并在“抽取验证样本”中使用 EXISTING 来增加点。</translation>
  </message>
  <message>
   <source>Source</source>
   <translation>来源</translation>
  </message>
  <message>
   <source>Spatial autocorrelation (Moran's I)</source>
   <translation>空间自相关（莫兰指数）</translation>
  </message>
  <message>
   <source>Spatial patterns</source>
   <translation>空间格局</translation>
  </message>
  <message>
   <source>Spectra used</source>
   <translation>所用光谱</translation>
  </message>
  <message>
   <source>Spread of the class accuracies (RMS), %</source>
   <translation>各类精度的离散度（RMS），%</translation>
  </message>
  <message>
   <source>Stacks, selects and rescales bands into clean fractions that sum to 1.</source>
   <translation>对波段进行堆叠、选择和缩放，得到总和为 1 的规范丰度。</translation>
  </message>
  <message>
   <source>Start</source>
   <translation>初始化</translation>
  </message>
  <message>
   <source>Start here. Give points or polygons of each class, a fine map of part of the scene, or just an earlier map to update. Save the model to map other tiles or dates with it. The log and the report say how far to trust the result.</source>
   <translation>从这里开始。提供每个类别的点或多边形、部分区域的精细图，或仅提供一幅待更新的早期地图。保存模型后可用它为其他图幅或日期制图。日志和报告会说明结果的可信程度。</translation>
  </message>
  <message>
   <source>Starting temperature</source>
   <translation>初始温度</translation>
  </message>
  <message>
   <source>Steepness</source>
   <translation>陡度</translation>
  </message>
  <message>
   <source>Steps of gradient descent.</source>
   <translation>梯度下降的步数。</translation>
  </message>
  <message>
   <source>Strata of a sample from another tool</source>
   <translation>其他工具所抽样本的分层</translation>
  </message>
  <message>
   <source>Study area: extent</source>
   <translation>研究区：范围</translation>
  </message>
  <message>
   <source>Study area: polygons</source>
   <translation>研究区：面</translation>
  </message>
  <message>
   <source>Subpixel Mapping</source>
   <translation>亚像元制图</translation>
  </message>
  <message>
   <source>Subpixel Mapping examples</source>
   <translation>亚像元制图示例</translation>
  </message>
  <message>
   <source>Subpixel Mapping, a QGIS plugin, version {version}.</source>
   <translation>Subpixel Mapping，QGIS 插件，版本 {version}。</translation>
  </message>
  <message>
   <source>Subpixel map</source>
   <translation>亚像元图</translation>
  </message>
  <message>
   <source>Subpixel map from fractions</source>
   <translation>由丰度生成亚像元图</translation>
  </message>
  <message>
   <source>Subpixels attract each other up to this distance, which may be at most the zoom factor. Leave it at 0 to have it chosen.</source>
   <translation>亚像元相互吸引的距离，最大为放大倍数。0 表示随放大倍数自动确定。</translation>
  </message>
  <message>
   <source>Subpixels of known class</source>
   <translation>类别已知的亚像元</translation>
  </message>
  <message>
   <source>Suggest where to label</source>
   <translation>建议标注位置</translation>
  </message>
  <message>
   <source>Swap rule</source>
   <translation>交换规则</translation>
  </message>
  <message>
   <source>Swapping stops this near the target.</source>
   <translation>与目标相差在此范围内即停止交换。</translation>
  </message>
  <message>
   <source>Swaps subpixels so that like classes attract and unlike ones repel, by the inverse square of distance. The fractions are kept.</source>
   <translation>按距离平方反比使同类相吸、异类相斥来交换亚像元。保持丰度。</translation>
  </message>
  <message>
   <source>Swaps subpixels within each pixel so that like classes lie together. The fractions are kept. It was rebuilt from other papers' descriptions, and not checked against the original.</source>
   <translation>在各像元内交换亚像元，使同类聚在一起。保持丰度。此为根据描述重建的实现，未与原论文核对。</translation>
  </message>
  <message>
   <source>Swaps to try per pixel</source>
   <translation>每个像元尝试交换的次数</translation>
  </message>
  <message>
   <source>Synthetic scene</source>
   <translation>合成场景</translation>
  </message>
  <message>
   <source>TRANSECTS needs lines. Draw each one across the boundary.</source>
   <translation>TRANSECTS 需要线要素。请使每条线横跨边界。</translation>
  </message>
  <message>
   <source>Table</source>
   <translation>表格</translation>
  </message>
  <message>
   <source>Table of areas</source>
   <translation>面积表</translation>
  </message>
  <message>
   <source>Table of change</source>
   <translation>变化表</translation>
  </message>
  <message>
   <source>Table of distances along the transects</source>
   <translation>断面距离表</translation>
  </message>
  <message>
   <source>Table of shifts</source>
   <translation>位移表</translation>
  </message>
  <message>
   <source>Table of the transects' trends</source>
   <translation>断面趋势表</translation>
  </message>
  <message>
   <source>Take the zoom factor from the earlier map</source>
   <translation>由早期图确定放大倍数</translation>
  </message>
  <message>
   <source>Target error, %</source>
   <translation>目标误差（%）</translation>
  </message>
  <message>
   <source>Target for points</source>
   <translation>点的目标</translation>
  </message>
  <message>
   <source>Test two maps against each other (McNemar)</source>
   <translation>两幅图的差异检验 (McNemar)</translation>
  </message>
  <message>
   <source>Tests whether two maps differ in accuracy. A positive z favours the first.</source>
   <translation>检验两幅图的精度是否不同。z 为正表示第一幅更好。</translation>
  </message>
  <message>
   <source>Text encoding</source>
   <translation>文本编码</translation>
  </message>
  <message>
   <source>The CSV column that names each spectrum's class. For an ENVI library, a column of the CSV beside it.</source>
   <translation>CSV 中给出各光谱类别的列。对于 ENVI 光谱库，指其旁边 CSV 中的一列。</translation>
  </message>
  <message>
   <source>The Dask cluster failed ({error}). Look at its log, or leave SCHEDULER empty.</source>
   <translation>Dask 集群出错（{error}）。请查看其日志，或将 SCHEDULER 留空。</translation>
  </message>
  <message>
   <source>The Dask worker {worker} does not have this version of the plugin (it reports {found}, not {expected}). Install the same version of “{package}” on every worker.</source>
   <translation>Dask 工作节点 {worker} 没有此版本的插件（它报告 {found}，而非 {expected}）。请在每个工作节点上安装相同版本的“{package}”。</translation>
  </message>
  <message>
   <source>The Moran's I to match. The paper's target breaks all points into single subpixels.</source>
   <translation>要匹配的莫兰指数。论文的目标会把所有点拆成单个亚像元。</translation>
  </message>
  <message>
   <source>The arrays have the shapes {shapes}. Cut them to the same ground.</source>
   <translation>各数组的形状为 {shapes}。请将它们裁剪到相同范围。</translation>
  </message>
  <message>
   <source>The attraction at a distance d is exp(−d/a), and this is a. Leave it at 0 to have it chosen.</source>
   <translation>exp(−d/a) 中的 a。0 表示随半径自动确定。</translation>
  </message>
  <message>
   <source>The bands are taken to be numbered as those of {sensor}.</source>
   <translation>波段编号按 {sensor} 的方式理解。</translation>
  </message>
  <message>
   <source>The bands from blue to shortwave infrared, as reflectance from 0 to 1, on the grid of the finest band.</source>
   <translation>从蓝光到短波红外的各波段，为 0 到 1 的反射率，位于分辨率最高的波段的网格上。</translation>
  </message>
  <message>
   <source>The basis function at a distance d is exp(−(d/a)²), and this is a.</source>
   <translation>exp(−(d/a)²) 中的 a。</translation>
  </message>
  <message>
   <source>The block means of every band.</source>
   <translation>各波段的块均值。</translation>
  </message>
  <message>
   <source>The classes of “{name}” at zoom {zoom}. Deconvolution has worked where the regularised curve follows the measured points.</source>
   <translation>“{name}”在放大倍数 {zoom} 下的各类别。正则化曲线与实测点吻合即表示反卷积成功。</translation>
  </message>
  <message>
   <source>The classes of “{name}” cannot be matched with those of “{first}”. Give their bands the same names or CLASS_CODE values.</source>
   <translation>“{name}”的类别无法与“{first}”的类别对应。请为其波段设置相同的名称或 CLASS_CODE 值。</translation>
  </message>
  <message>
   <source>The classes of “{name}” in UOC's visiting order. Near 1 a class is clumped, near 0 random. A constant class has no value.</source>
   <translation>“{name}”的各类别，按 UOC 的访问顺序排列。接近 1 表示聚集，接近 0 表示随机。恒定的类别没有取值。</translation>
  </message>
  <message>
   <source>The classes take their codes from the field “{field}”.</source>
   <translation>各类别的代码取自字段“{field}”。</translation>
  </message>
  <message>
   <source>The classes take turns, and each takes the free subpixels where its soft value is highest.</source>
   <translation>各类别依次选取其软属性值最高的空闲亚像元。</translation>
  </message>
  <message>
   <source>The classes' shares of the sample differ from their shares of the map, so these figures describe the sample and not the map. For a random sample of points, “Estimate areas” (spm:estimateareas) weights them and gives intervals.</source>
   <translation>各类别在样本中的比例与其在图中的比例不同，因此这些数字描述的是样本而不是图。对于随机点样本，“估计面积”（spm:estimateareas）会加权并给出置信区间。</translation>
  </message>
  <message>
   <source>The cloud mask hides {share:.0f}% of the study area.</source>
   <translation>云掩膜遮挡了研究区的 {share:.0f}%。</translation>
  </message>
  <message>
   <source>The coarse grid starts this many fine pixels from the edge. Use it to simulate a shifted image.</source>
   <translation>使粗格网从此距离处开始，以模拟位移影像。</translation>
  </message>
  <message>
   <source>The codes {codes} of “{name}” are not in the fractions and are ignored.</source>
   <translation>“{name}”的代码 {codes} 不在丰度中，已忽略。</translation>
  </message>
  <message>
   <source>The curve of the areas, a small picture of each date, and the trends.</source>
   <translation>面积曲线、每个日期的缩略图以及趋势。</translation>
  </message>
  <message>
   <source>The earlier map has no data where the new one has. Check its place and its CRS.</source>
   <translation>在新图有数据的地方，早期图没有数据。请检查其位置和坐标参照系。</translation>
  </message>
  <message>
   <source>The earlier map must have the shape {shape} of the subpixels. Resample it.</source>
   <translation>早期地图必须具有亚像元的形状 {shape}。请重采样。</translation>
  </message>
  <message>
   <source>The earlier map must have the shape {shape}, and hold the fractions' band indexes, with 255 for nodata. Resample or recode it.</source>
   <translation>早期图的形状必须是 {shape}，其值为丰度的波段索引，255 表示无数据。请重采样或重新编码。</translation>
  </message>
  <message>
   <source>The earlier map “{name}” does not follow the pattern of the fractions, and is ignored. Check its place, its CRS and its class codes.</source>
   <translation>早期图“{name}”与丰度的空间格局不符，已被忽略。请检查其位置、坐标系和类别编码。</translation>
  </message>
  <message>
   <source>The earlier map “{name}” has no data where the input has. Check both layers' extent and CRS.</source>
   <translation>在输入有数据之处，早期图“{name}”没有数据。请检查两个图层的范围和坐标系。</translation>
  </message>
  <message>
   <source>The earlier map “{name}” is coarser than the input: its pixels are {ratio:.1f} times as wide. Its outlines are then less exact than the input's, and much of the change along them is false. Compare with a run without it.</source>
   <translation>早期图“{name}”比输入更粗：其像元宽度是输入的 {ratio:.1f} 倍。因此其轮廓不如输入精确，沿轮廓的变化大多是假的。请与不用它的结果比较。</translation>
  </message>
  <message>
   <source>The earlier map “{name}” lies {across:+.1f} subpixels to the right and {down:+.1f} down from the input, which shows as false change. Tick ALIGN, or move it by x {x:+.3g} and y {y:+.3g}, in the units of the input's CRS.</source>
   <translation>早期图“{name}”相对于输入向右偏移 {across:+.1f} 个亚像元、向下偏移 {down:+.1f} 个亚像元，这会表现为虚假变化。请勾选 ALIGN，或将其按输入坐标系的单位移动 x {x:+.3g}、y {y:+.3g}。</translation>
  </message>
  <message>
   <source>The features have classes that are neither codes nor names of the map: {unknown}. The map's classes are: {known}.</source>
   <translation>要素中有些类别既不是图的代码也不是其名称：{unknown}。图的类别为：{known}。</translation>
  </message>
  <message>
   <source>The features have classes that the map lacks, so the map is wrong there: {unknown}. If that is a typing error, correct it. The map's classes are: {known}.</source>
   <translation>要素中有图上没有的类别，因此图在那些地方是错的：{unknown}。如果是笔误，请更正。图的类别有：{known}。</translation>
  </message>
  <message>
   <source>The field that holds each feature's class, as a code or as a name.</source>
   <translation>要素的类别编码或名称。</translation>
  </message>
  <message>
   <source>The field that holds each point's true class, as a code or as a name.</source>
   <translation>点的类别代码或名称。</translation>
  </message>
  <message>
   <source>The field “{field}” of “{name}” has more than 255 different values, and at most 255 classes are possible. It may number the features. Choose the field that holds the class, as CLASS_FIELD.</source>
   <translation>“{name}”的字段“{field}”有超过 255 个不同的值，而类别最多只能有 255 个。它可能是要素的编号。请把存放类别的字段选为 CLASS_FIELD。</translation>
  </message>
  <message>
   <source>The figures as CSV.</source>
   <translation>CSV 格式的数值结果。</translation>
  </message>
  <message>
   <source>The fine class map that the methods are scored against. If you give endmember spectra, give a fine image here instead.</source>
   <translation>类别图。若给出端元，则为影像。</translation>
  </message>
  <message>
   <source>The fine class map, with the input's class codes, names and colours.</source>
   <translation>精细类别图，沿用输入的类别代码、名称和颜色。</translation>
  </message>
  <message>
   <source>The fine class map, with the training data's classes.</source>
   <translation>精细类别图，类别与训练数据一致。</translation>
  </message>
  <message>
   <source>The fine map's exponential models</source>
   <translation>精细图的指数模型</translation>
  </message>
  <message>
   <source>The fine map's, for ICK</source>
   <translation>精细图（供 ICK 使用）</translation>
  </message>
  <message>
   <source>The first arrangement, if there is no initial map.</source>
   <translation>没有初始图时的最初排列。</translation>
  </message>
  <message>
   <source>The first spectrum in “{name}” rises from band to band. If it is the band numbers or wavelengths, head it “band”.</source>
   <translation>“{name}”中的第一条光谱逐波段递增。若它是波段编号或波长，请将其标题写为“band”。</translation>
  </message>
  <message>
   <source>The format of “{name}” cannot hold this output's bands. Use .tif.</source>
   <translation>“{name}”的格式无法容纳此输出的波段。请使用 .tif。</translation>
  </message>
  <message>
   <source>The format of “{name}” cannot hold this output's {what}. Use .tif.</source>
   <translation>“{name}”的格式无法保存此输出的{what}。请使用 .tif。</translation>
  </message>
  <message>
   <source>The fractions have the shape {shape}. Give (classes, rows, columns), with up to 255 classes.</source>
   <translation>丰度的形状为 {shape}。请提供（类别, 行, 列），类别最多 255 个。</translation>
  </message>
  <message>
   <source>The fractions in “{name}” typically sum to {typical:.2f}, so classes may be missing. For mapping they are scaled up to 1. To map the rest as an “Other” class, use REMAINDER in “Prepare fractions” (spm:preparefractions).</source>
   <translation>“{name}”中丰度之和通常为 {typical:.2f}，可能缺少类别。制图时已将其放大到 1。如需把其余部分作为“其他”类，请在“整理丰度”（spm:preparefractions）中使用 REMAINDER。</translation>
  </message>
  <message>
   <source>The fractions that the soft values were made from. The map keeps them exactly.</source>
   <translation>生成软属性值所用的丰度。地图将严格保持这些丰度。</translation>
  </message>
  <message>
   <source>The hectares of each class on each date, and the share that was clear.</source>
   <translation>每个日期各类别的公顷数及可见比例。</translation>
  </message>
  <message>
   <source>The image has no cloud mask, and clouds can only be looked for in reflectance with a green and a near infrared band. All its pixels count as clear. If some are not, give the masks as QUALITY.</source>
   <translation>该影像没有云掩膜，而云检测需要含绿光和近红外波段的反射率。其所有像元均视为晴空。若并非如此，请通过 QUALITY 提供掩膜。</translation>
  </message>
  <message>
   <source>The image has no data at all. Check its nodata.</source>
   <translation>影像完全没有数据。请检查其无数据值。</translation>
  </message>
  <message>
   <source>The image has the same value everywhere. Check the layer and its bands.</source>
   <translation>影像各处的值都相同。请检查该图层及其波段。</translation>
  </message>
  <message>
   <source>The image has the shape {shape}. Give (bands, rows, columns), and name either all its bands or none.</source>
   <translation>影像的形状为 {shape}。请按（波段，行，列）提供，并为全部波段命名或全部不命名。</translation>
  </message>
  <message>
   <source>The image may have any number of bands, in any units. If each band is a file of its own, give the finest one here and the others as further bands. You can also give the archive or the metadata file of a Landsat, Sentinel-2 or HLS product.</source>
   <translation>波段数和单位不限。若波段分为多个文件，请在此给出分辨率最高的一个。也可以给出 Landsat、Sentinel-2 或 HLS 产品的压缩包或元数据文件。</translation>
  </message>
  <message>
   <source>The image's bands have other names than the model's, so they are matched in order: {given} as {wanted}. Check that these are the same bands.</source>
   <translation>影像的波段名称与模型的不同，因此按顺序匹配：将 {given} 视为 {wanted}。请确认它们是相同的波段。</translation>
  </message>
  <message>
   <source>The image's values are about {ratio:.3g} times those of the spectra, so they are in different units. Set SPECTRA_SCALE to the factor that takes the spectra to the image's.</source>
   <translation>影像的数值约为光谱的 {ratio:.3g} 倍，二者单位不同。请将 SPECTRA_SCALE 设为把光谱换算到影像单位的系数。</translation>
  </message>
  <message>
   <source>The image's values are divided by this number, such as 10000 for scaled reflectance. Leave it at 0 unless the log asks for it. A satellite product needs none.</source>
   <translation>影像的值除以此数，例如放大后的反射率为 10000。除非日志要求，请保留为 0。卫星产品无需设置。</translation>
  </message>
  <message>
   <source>The images overlap by less than 8×8 pixels, too little to estimate a shift. Take the shifts from their georeferencing or from a table.</source>
   <translation>影像的重叠不足 8×8 像元，无法估计位移。请改用地理参考或位移表。</translation>
  </message>
  <message>
   <source>The intervals hold if the points were placed at random and labelled rightly. A rare class's interval reaches far upwards, because parts of it can hide in a large class where no point has hit them. Each ± is a 95% margin, which is only rough for a rare class.</source>
   <translation>只有当点是随机放置且标注正确时，这些区间才成立。稀有类别的区间向上延伸很远，因为它的一部分可能隐藏在大类中而未被任何点抽中。每个 ± 为 95% 误差范围，对稀有类别只是粗略值。</translation>
  </message>
  <message>
   <source>The labelled points stand for only {share:.0f}% of the area that the sample was drawn from. Label more of them, in the order of their numbers.</source>
   <translation>已标注的点只代表抽样区域的 {share:.0f}%。请按编号顺序标注更多的点。</translation>
  </message>
  <message>
   <source>The labels must be whole numbers, with the shape {coarse} of the image or {fine} of its subpixels. Resample them, or change the zoom factor.</source>
   <translation>标签必须是整数，其形状应为影像的 {coarse} 或其亚像元的 {fine}。请重采样，或更改放大倍数。</translation>
  </message>
  <message>
   <source>The last point is reached, and the labels are saved.</source>
   <translation>已到最后一个点，标注已保存。</translation>
  </message>
  <message>
   <source>The layers' CRSs cannot be transformed into each other ({error}). Check them, or reproject one layer.</source>
   <translation>图层的坐标参照系无法相互转换（{error}）。请检查，或重投影其中一个图层。</translation>
  </message>
  <message>
   <source>The line joins the clear dates. A hollow point is a partly hidden date: its bar runs from the area that was seen to the most that the hidden ground could add.</source>
   <translation>折线连接清晰的日期。空心点表示部分被遮挡的日期：其竖线从可见面积延伸到被遮挡地面可能达到的最大面积。</translation>
  </message>
  <message>
   <source>The map and the reference have no class code in common. Give both the same class names in their styles, or change the codes with QGIS's “Reclassify by table”.</source>
   <translation>分类图与参考图没有共同的类别代码。请在两者的样式中使用相同的类别名称，或用 QGIS 的“按表格重分类”更改代码。</translation>
  </message>
  <message>
   <source>The map covers {mapped:,.1f} ha, but the sample's strata cover only {sampled:,.1f} ha of it. Clip the map to the ground that was sampled, or draw a new sample.</source>
   <translation>该图覆盖 {mapped:,.1f} 公顷，而样本的各层只覆盖其中的 {sampled:,.1f} 公顷。请将图裁剪到抽样范围，或重新抽样。</translation>
  </message>
  <message>
   <source>The map has no CRS, so its units are taken as metres. Assign one for true areas.</source>
   <translation>此图没有坐标参照系，因此其单位按米处理。请指定坐标参照系以得到真实面积。</translation>
  </message>
  <message>
   <source>The map has no data in any mixed pixel. Leave FRACTIONS empty.</source>
   <translation>此图在任何混合像元中都没有数据。请把 FRACTIONS 留空。</translation>
  </message>
  <message>
   <source>The map has one class, and the edges of nodata are no boundaries. For the outline of a mask, choose polygons as GEOMETRY, or remove the layer's nodata value.</source>
   <translation>该图只有一个类别，而无数据区域的边缘不算边界。要得到掩膜的轮廓，请将 GEOMETRY 选为多边形，或取消图层的无数据值。</translation>
  </message>
  <message>
   <source>The map is a guess there. To improve it, run “Suggest where to label” and label its points. To learn how accurate the map really is, run “Draw a validation sample”.</source>
   <translation>这些位置的分类只是猜测。要改进结果，请运行“建议标注位置”并标注其点。要了解图的真实精度，请运行“抽取验证样本”。</translation>
  </message>
  <message>
   <source>The map to test the first against.</source>
   <translation>与第一幅图对比检验的图。</translation>
  </message>
  <message>
   <source>The map within whose classes the points were placed, if that is not the map above.</source>
   <translation>抽样时用作分层的图（若不是上面的图）。</translation>
  </message>
  <message>
   <source>The mask of valid values has the shape {found}. Give it the shape {shape} of the image, or that of one band.</source>
   <translation>有效值掩膜的形状为 {found}。请使其与影像的形状 {shape} 或单个波段的形状一致。</translation>
  </message>
  <message>
   <source>The metadata file “{name}” is damaged: it has no usable {key}. Download it again.</source>
   <translation>元数据文件“{name}”已损坏：其中没有可用的 {key}。请重新下载。</translation>
  </message>
  <message>
   <source>The method for areas was made for the zoom factor {other}. Make it for {zoom}.</source>
   <translation>面状地物的方法是为放大倍数 {other} 创建的。请按 {zoom} 创建。</translation>
  </message>
  <message>
   <source>The model has not been fitted. Call fit, or load a saved one.</source>
   <translation>模型尚未拟合。请调用 fit，或加载已保存的模型。</translation>
  </message>
  <message>
   <source>The model needs bands that were not found in the image: {missing}. It was trained on {wanted}, and the image has {given}. Add them as MORE_BANDS, or choose exactly the model's bands in its order, or train a model on this image.</source>
   <translation>影像中找不到模型所需的波段：{missing}。模型是用 {wanted} 训练的，而影像具有 {given}。请通过 MORE_BANDS 添加这些波段，或按模型的顺序恰好选择其波段，或用此影像训练模型。</translation>
  </message>
  <message>
   <source>The model was trained on an image of {trained}, and this one is of {given}, in another season. Vegetation may be misclassified. Check the map.</source>
   <translation>模型是用 {trained} 的影像训练的，而此影像获取于 {given}，季节不同。植被可能被错分。请检查地图。</translation>
  </message>
  <message>
   <source>The model was trained on pixels of {trained:.3g} m, and this image has {given:.3g} m. Mixtures and textures differ, so expect a worse map. Resample the image, or train a model on it.</source>
   <translation>模型是用 {trained:.3g} m 的像元训练的，而此影像为 {given:.3g} m。混合情况和纹理不同，地图可能较差。请重采样影像，或用它训练模型。</translation>
  </message>
  <message>
   <source>The model was trained on values in “{trained}”, and this image has “{given}”. Convert them with SCALE and OFFSET.</source>
   <translation>模型训练所用数值的单位是“{trained}”，而此影像为“{given}”。请用 SCALE 和 OFFSET 进行换算。</translation>
  </message>
  <message>
   <source>The model “{name}” knows {count} classes. It was trained with a zoom factor of {zoom}, and had an overall accuracy of {pcc:.1f}% in cross-validation.</source>
   <translation>模型“{name}”包含 {count} 个类别。它以放大倍数 {zoom} 训练，交叉验证的总体精度为 {pcc:.1f}%。</translation>
  </message>
  <message>
   <source>The model “{name}” was saved in format {found} by a newer version of the plugin, and this version reads up to format {known}. Update the plugin, or train the model again.</source>
   <translation>模型“{name}”由较新版本的插件以格式 {found} 保存，而此版本最高可读取格式 {known}。请更新插件，或重新训练模型。</translation>
  </message>
  <message>
   <source>The model “{path}” cannot be opened ({cause}). Check its path.</source>
   <translation>无法打开模型“{path}”（{cause}）。请检查其路径。</translation>
  </message>
  <message>
   <source>The model's bands were found in the image by name or wavelength.</source>
   <translation>已按名称或波长在影像中找到模型的波段。</translation>
  </message>
  <message>
   <source>The most useful ones come first.</source>
   <translation>最有用的点排在最前。</translation>
  </message>
  <message>
   <source>The network stops sooner where it has settled.</source>
   <translation>网络在已稳定之处会提前停止。</translation>
  </message>
  <message>
   <source>The new map differs from the earlier one in {share:.2f}% of their overlap: {hectares:,.1f} ha.</source>
   <translation>在重叠范围内，新图有 {share:.2f}% 与早期图不同：{hectares:,.1f} 公顷。</translation>
  </message>
  <message>
   <source>The number of fine pixels along each side of a coarse pixel. Rows and columns that are left over are dropped.</source>
   <translation>粗像元每边包含的精细像元数。多余的行和列将被舍弃。</translation>
  </message>
  <message>
   <source>The number of subpixels along each side of a pixel. For example, 4 turns pixels of 30 m into subpixels of 7.5 m.</source>
   <translation>像元每边的亚像元数：4 将 30 m 变为 7.5 m。</translation>
  </message>
  <message>
   <source>The other band files of the same date, if they are apart.</source>
   <translation>同一日期的其他波段文件（若分开存放）。</translation>
  </message>
  <message>
   <source>The output is limited to these polygons, and is nodata outside them. The pixels around them are still used, so the result is the same as in a full run.</source>
   <translation>输出限于这些多边形，其外为无数据。其周围的像元仍会参与计算，因此结果与完整运行时相同。</translation>
  </message>
  <message>
   <source>The output is limited to this rectangle, which is widened to whole pixels. The pixels around it are still used, so the result is the same as in a full run.</source>
   <translation>输出限于此矩形（扩展到整像元）。其周围的像元仍会参与计算，因此结果与完整运行时相同。</translation>
  </message>
  <message>
   <source>The output needs at least {needed:,.0f} MB, and its disk has {free:,.0f} MB free: room for about {side:,} × {side:,} pixels of the {width:,} × {height:,}. Free some space, or choose another disk, a smaller zoom factor or a smaller area.</source>
   <translation>输出至少需要 {needed:,.0f} MB，而磁盘仅剩 {free:,.0f} MB：只能容纳 {width:,} × {height:,} 像元中的约 {side:,} × {side:,}。请释放空间，或选择其他磁盘、更小的放大倍数或更小的范围。</translation>
  </message>
  <message>
   <source>The output of Recognise spatial patterns, perhaps edited. Leave it empty for the default types.</source>
   <translation>“识别空间格局”的输出，可以是编辑过的。留空则使用默认类型。</translation>
  </message>
  <message>
   <source>The output of a Sharpen algorithm. It has one band per class, which says how likely that class is at each subpixel.</source>
   <translation>锐化算法的输出。每个类别一个波段，表示该类别在各亚像元出现的可能性。</translation>
  </message>
  <message>
   <source>The output “{path}” is also an input. Choose another output path.</source>
   <translation>输出“{path}”同时也是输入。请选择其他输出路径。</translation>
  </message>
  <message>
   <source>The overall accuracy is {pcc:.1f}% ± {margin:.1f}, with 95% confidence. The report and the table have each class's area.</source>
   <translation>总体精度为 {pcc:.1f}% ± {margin:.1f}（95% 置信度）。各类别的面积见报告和表格。</translation>
  </message>
  <message>
   <source>The overall accuracy is {pcc:.1f}%.</source>
   <translation>总体精度为 {pcc:.1f}%。</translation>
  </message>
  <message>
   <source>The paper overlays areas, points and lines and fills the holes by majority, which changes the fractions.</source>
   <translation>论文将面、点和线叠加并按多数填补空洞，这会改变丰度。</translation>
  </message>
  <message>
   <source>The percentage of its clear dates on which each subpixel had the class.</source>
   <translation>每个亚像元在其清晰日期中属于该类别的百分比。</translation>
  </message>
  <message>
   <source>The pixels of “{fine}” do not subdivide those of “{coarse}”. Give the fractions that it was made from.</source>
   <translation>“{fine}”的像元不是“{coarse}”像元的细分。请提供生成它所用的丰度。</translation>
  </message>
  <message>
   <source>The pixels of “{name}” are {ratio:.3g} times the size of the subpixels at zoom {zoom}. Use the zoom factor that it was made with, or resample it.</source>
   <translation>“{name}”的像元大小是放大倍数 {zoom} 下亚像元的 {ratio:.3g} 倍。请使用生成它时的放大倍数，或对其重采样。</translation>
  </message>
  <message>
   <source>The pixels that it marks become nodata. A product's own quality band, and bands named QA_PIXEL, SCL, Fmask, CFmask or QA60, are used without this.</source>
   <translation>它标记的像元会成为无数据。产品自带的质量波段，以及名为 QA_PIXEL、SCL、Fmask、CFmask 或 QA60 的波段，无需在此给出也会被使用。</translation>
  </message>
  <message>
   <source>The points need the field “{field}” for themselves. Rename the class field.</source>
   <translation>这些点自身需要字段“{field}”。请重命名类别字段。</translation>
  </message>
  <message>
   <source>The points were drawn in other strata than this map's classes, and are weighted by those (Stehman 2014).</source>
   <translation>这些点是按不同于本图类别的分层抽取的，并按该分层加权（Stehman 2014）。</translation>
  </message>
  <message>
   <source>The points, in random order. Save them to a file, so that your labels are kept.</source>
   <translation>位于像元中心的点，顺序随机。</translation>
  </message>
  <message>
   <source>The printed placement forces lines through pixel centres, which breaks curved ones.</source>
   <translation>原文做法迫使线经过像元中心，会打断曲线。</translation>
  </message>
  <message>
   <source>The printed rule pairs the highest resultant with the lowest, and stalls early.</source>
   <translation>原文规则将合力最大者与最小者配对，会过早停滞。</translation>
  </message>
  <message>
   <source>The probability that each subpixel's class is right. It tends to be too high, so use it to compare places and not as an accuracy.</source>
   <translation>每个亚像元属于其类别的概率。该值往往偏高。</translation>
  </message>
  <message>
   <source>The probability that each subpixel's class is right. With Learned and exact fractions it is calibrated. For a classifier's probabilities it is too high.</source>
   <translation>每个亚像元属于所分配类别的概率。Learned 的概率对精确丰度是校准的，对分类器的丰度则偏高。</translation>
  </message>
  <message>
   <source>The quality band “{name}” masks nothing.</source>
   <translation>质量波段“{name}”没有掩膜任何像元。</translation>
  </message>
  <message>
   <source>The quality band “{name}” masks {share:.1f}% of the image: {parts}. To keep some of it, change QUALITY_FLAGS.</source>
   <translation>质量波段“{name}”掩膜了影像的 {share:.1f}%：{parts}。若要保留其中一部分，请修改 QUALITY_FLAGS。</translation>
  </message>
  <message>
   <source>The reference has no class names, so classes are compared by code. If the codes of “{name}” were made up for names, check that they are the reference's: {classes}.</source>
   <translation>参考数据没有类别名称，因此按代码比较类别。如果“{name}”的代码是按名称自动编排的，请核对它们与参考数据一致：{classes}。</translation>
  </message>
  <message>
   <source>The result is saved, but its layer could not be styled ({error}).</source>
   <translation>结果已保存，但无法为其图层设置样式（{error}）。</translation>
  </message>
  <message>
   <source>The results as a web page, which also opens without a network.</source>
   <translation>无需联网的单个 HTML 页面。</translation>
  </message>
  <message>
   <source>The same in percent of the area</source>
   <translation>同一矩阵，以面积百分比表示</translation>
  </message>
  <message>
   <source>The same input and seed give the same output.</source>
   <translation>输入和种子相同则输出相同。</translation>
  </message>
  <message>
   <source>The same place in each map</source>
   <translation>各图中的同一位置</translation>
  </message>
  <message>
   <source>The sample has {count} points already. Give a larger SIZE, which counts them too, or a smaller TARGET_ERROR.</source>
   <translation>该样本已有 {count} 个点。请给出更大的 SIZE（含已有的点），或更小的 TARGET_ERROR。</translation>
  </message>
  <message>
   <source>The sample was drawn on another map, whose classes stay its strata.</source>
   <translation>该样本是在另一幅图上抽取的，仍以那幅图的类别作为分层。</translation>
  </message>
  <message>
   <source>The sample was drawn on another map: its field map_code does not match “{name}”. It lacks the areas of its strata, so give the map that it was drawn on as STRATA.</source>
   <translation>该样本是在另一幅图上抽取的：其字段 map_code 与“{name}”不符。样本中没有各层的面积，请通过 STRATA 给出抽样所用的图。</translation>
  </message>
  <message>
   <source>The sample was drawn on larger pixels, and lies only at their centres. A subpixel map is more often right there, so its accuracy may come out too high.</source>
   <translation>该样本是在更大的像元上抽取的，且只位于其中心。亚像元图在这些位置更容易正确，因此精度可能偏高。</translation>
  </message>
  <message>
   <source>The sample was not drawn on “{name}” by this algorithm. To extend it, give the map that it was drawn on, with the same FRACTIONS. It can still judge a later map.</source>
   <translation>该样本不是本算法在“{name}”上抽取的。要扩充它，请给出抽样所用的图及相同的 FRACTIONS。它仍可用于评价后来的图。</translation>
  </message>
  <message>
   <source>The scheduler at “{address}” has no workers. Start some with “dask worker {address}”.</source>
   <translation>“{address}”处的调度器没有工作节点。请用“dask worker {address}”启动。</translation>
  </message>
  <message>
   <source>The setting {name} is {value}. Choose a value from {low} to {high}.</source>
   <translation>设置 {name} 为 {value}。请选择 {low} 到 {high} 之间的值。</translation>
  </message>
  <message>
   <source>The shape index is the number of a region's boundary pixels, divided by four times the square root of its area.</source>
   <translation>边界像元数除以面积（以像元计）平方根的四倍。</translation>
  </message>
  <message>
   <source>The share of its bounding box that a region fills.</source>
   <translation>区域占其外接矩形的比例。</translation>
  </message>
  <message>
   <source>The side of each point. 0 draws none.</source>
   <translation>每个点的边长。0 表示不画点。</translation>
  </message>
  <message>
   <source>The side of each square, in the map's pixels.</source>
   <translation>以图的像元计。</translation>
  </message>
  <message>
   <source>The side of the square scene.</source>
   <translation>正方形场景的边长。</translation>
  </message>
  <message>
   <source>The size of the one hidden layer.</source>
   <translation>唯一隐层的大小。</translation>
  </message>
  <message>
   <source>The spectra are matched with the image's bands by name or wavelength.</source>
   <translation>光谱已按名称或波长与影像的波段匹配。</translation>
  </message>
  <message>
   <source>The spectra are multiplied by this number. For example, give 10000 if they are reflectance from 0 to 1 and the image runs to 10000.</source>
   <translation>光谱将乘以此值，例如用 10000 把反射率换算为已缩放影像的单位。</translation>
  </message>
  <message>
   <source>The spectra as a CSV table. You can give it as the endmember spectra of another run.</source>
   <translation>CSV 格式，可供查看，或作为另一次运行的端元光谱。</translation>
  </message>
  <message>
   <source>The spectra explain only {explained:.0f}% of the image's variance, so the fractions are unreliable. Check that image and spectra have the same units and offset: Sentinel-2 needs an OFFSET of −1000. Then look for missing classes in the unmixing error (RMSE), or with training data use Estimate fractions (spm:estimatefractions).</source>
   <translation>光谱只能解释影像方差的 {explained:.0f}%，因此丰度不可靠。请检查影像与光谱的单位和偏移量是否一致：Sentinel-2 需要把 OFFSET 设为 −1000。然后在解混误差（RMSE）中查找缺少的类别；如有训练数据，可使用“估计丰度”（spm:estimatefractions）。</translation>
  </message>
  <message>
   <source>The spectra fit with an RMSE of {rmse:.4g}, and explain {explained:.1f}% of the image's variance.</source>
   <translation>光谱拟合的 RMSE 为 {rmse:.4g}，解释了影像方差的 {explained:.1f}%。</translation>
  </message>
  <message>
   <source>The spectra have {count} bands, and the image has {bands}. Give the image as (bands, rows, columns).</source>
   <translation>光谱有 {count} 个波段，而影像有 {bands} 个。请以 (波段, 行, 列) 的形状给出影像。</translation>
  </message>
  <message>
   <source>The spectra in “{name}” have missing values. Remove those bands or spectra.</source>
   <translation>“{name}”中的光谱有缺失值。请删除相应的波段或光谱。</translation>
  </message>
  <message>
   <source>The spectra in “{name}” have {found} bands, and the image has {count}. Resample the spectra to the image's bands, or choose the image's bands with BANDS. If a column holds the classes, name it as CLASS_COLUMN.</source>
   <translation>“{name}”中的光谱有 {found} 个波段，而影像有 {count} 个。请把光谱重采样到影像的波段，或用 BANDS 选择影像的波段。如果某一列是类别，请把它指定为 CLASS_COLUMN。</translation>
  </message>
  <message>
   <source>The study area has no pixel that has data and lacks a label.</source>
   <translation>研究区内没有既有数据又未标注的像元。</translation>
  </message>
  <message>
   <source>The study area holds no pixel of the input. Check the place and CRS of EXTENT and MASK.</source>
   <translation>研究区不含输入的任何像元。请检查 EXTENT 和 MASK 的位置与坐标参照系。</translation>
  </message>
  <message>
   <source>The table has {rows} shifts for {count} shifted layers. Give one row for each.</source>
   <translation>表中有 {rows} 个位移，而位移图层有 {count} 个。请为每个图层提供一行。</translation>
  </message>
  <message>
   <source>The training data has the class {classes}, which is learned like any other. If it means “no label”, set it as the training map's nodata value, or empty the features' class field.</source>
   <translation>训练数据中有类别 {classes}，它会像其他类别一样被学习。如果它表示“未标注”，请把它设为训练图的无数据值，或清空这些要素的类别字段。</translation>
  </message>
  <message>
   <source>The training features name their classes, and “{name}” has only codes, so it cannot be told which class is which. Give the map its class names in its style, or give the features the map's codes.</source>
   <translation>训练要素使用类别名称，而“{name}”只有代码，因此无法判断类别的对应关系。请在该图的样式中给出类别名称，或给要素使用该图的代码。</translation>
  </message>
  <message>
   <source>The training features name their classes, and “{name}” has only codes, so it cannot be told which class is which. Match them in a recoding table (EARLIER_CLASSES), or give the features the map's codes.</source>
   <translation>训练要素用名称表示类别，而“{name}”只有代码，因此无法判断两者如何对应。请在重编码表（EARLIER_CLASSES）中对应，或给要素使用该图的代码。</translation>
  </message>
  <message>
   <source>The training features name their classes, and “{name}” has only codes. Each name becomes a further class. If they are the map's classes, give the features its codes.</source>
   <translation>训练要素用名称表示类别，而“{name}”只有代码。每个名称都会成为另一个类别。如果它们就是该图的类别，请给要素使用该图的代码。</translation>
  </message>
  <message>
   <source>The training features of “{classes}” lie off the image or on nodata, or hold no pixel's centre, which leaves one class. Check their CRS, or draw them larger.</source>
   <translation>“{classes}”的训练要素位于影像之外或无数据区，或不含任何像元中心，因此只剩一个类别。请检查其坐标参照系，或把它们画大一些。</translation>
  </message>
  <message>
   <source>The training has {land} pixels of land and {water} of water.</source>
   <translation>训练数据含 {land} 个陆地像元和 {water} 个水体像元。</translation>
  </message>
  <message>
   <source>The training map has no mixed pixel at zoom {zoom}. Give a larger map with at least two classes.</source>
   <translation>训练图在放大倍数 {zoom} 下没有混合像元。请提供更大且至少含两个类别的图。</translation>
  </message>
  <message>
   <source>The training map “{name}” has another resolution: its pixels are {ratio:.3g} times the size of the subpixels. Its patterns are used pixel for subpixel; for true distances, resample it first.</source>
   <translation>训练图“{name}”的分辨率不同：其像元大小是亚像元的 {ratio:.3g} 倍。其格局按一个像元对应一个亚像元使用；如需真实距离，请先重采样。</translation>
  </message>
  <message>
   <source>The true classes, with the same codes. Only the overlap is compared.</source>
   <translation>真实类别，代码须相同。仅比较重叠部分。</translation>
  </message>
  <message>
   <source>The true fractions, on the same grid. Classes are matched by code or by name.</source>
   <translation>须位于同一格网。类别按代码或名称匹配。</translation>
  </message>
  <message>
   <source>The two maps do not differ significantly in accuracy.</source>
   <translation>两幅图的精度没有显著差异。</translation>
  </message>
  <message>
   <source>The value that stands for full cover, such as 100 for percent. Leave it at 0 to have it found from the data.</source>
   <translation>例如百分比为 100。0 表示由数据自动判断。</translation>
  </message>
  <message>
   <source>The values are divided by this number, such as 100 for percent. Leave it at 0 to have it found from the data.</source>
   <translation>各值除以此数，例如百分数为 100。保留为 0 则根据数据自动判断。</translation>
  </message>
  <message>
   <source>The values of “{name}” cannot be turned into reflectance without its metadata file, {file}. Put that beside the bands, or give the whole product.</source>
   <translation>没有元数据文件 {file}，就无法把“{name}”的值转换为反射率。请把它放在波段文件旁边，或给出完整的产品。</translation>
  </message>
  <message>
   <source>The water's outline as lines.</source>
   <translation>以线表示的水体轮廓。</translation>
  </message>
  <message>
   <source>The weighted sum of the shape index and 1 / density.</source>
   <translation>形状指数与密度倒数的加权和。</translation>
  </message>
  <message>
   <source>The zoom factor is {zoom}, from the earlier map.</source>
   <translation>放大倍数为 {zoom}，取自早期图。</translation>
  </message>
  <message>
   <source>The zoom factor is {zoom}. Choose a whole number from 2 to 32.</source>
   <translation>放大倍数为 {zoom}。请选择 2 到 32 的整数。</translation>
  </message>
  <message>
   <source>The λ of the step function. The literature uses 100.</source>
   <translation>阶跃函数的 λ。文献中取 100。</translation>
  </message>
  <message>
   <source>There are more classes ({count}) than {bands} bands can tell apart, so the fractions are not unique. Use fewer classes.</source>
   <translation>类别数（{count}）超过了 {bands} 个波段所能区分的数目，丰度不唯一。请减少类别。</translation>
  </message>
  <message>
   <source>There are {count} classes, and at most 255 are possible. Merge some first.</source>
   <translation>共有 {count} 个类别，最多只能有 255 个。请先合并一些。</translation>
  </message>
  <message>
   <source>There is both training data and a saved model (MODEL). Leave one of them empty.</source>
   <translation>同时提供了训练数据和已保存的模型（MODEL）。请将其中之一留空。</translation>
  </message>
  <message>
   <source>There is no class “{wanted}”. Give one of these as CLASS: {classes}.</source>
   <translation>没有类别“{wanted}”。请把下列之一指定为 CLASS：{classes}。</translation>
  </message>
  <message>
   <source>There is no shoreline, because water and land do not meet.</source>
   <translation>水体与陆地不相接，因此没有岸线。</translation>
  </message>
  <message>
   <source>There is no training data. Give training points or polygons with their class field, a fine map, or a saved model.</source>
   <translation>没有训练数据。请提供训练点或多边形及其类别字段、精细图，或已保存的模型。</translation>
  </message>
  <message>
   <source>There is no training yet, so the points are spread over the kinds of land.</source>
   <translation>尚无训练数据，因此将点分散到各种地表上。</translation>
  </message>
  <message>
   <source>There is not enough memory. Close other programs, or set fewer threads in the Processing options.</source>
   <translation>内存不足。请关闭其他程序，或在数据处理选项中减少线程数。</translation>
  </message>
  <message>
   <source>There is nothing to compare: the map and the reference share no pixel with data, or none that is mixed. Check their extents and CRS, or leave FRACTIONS empty.</source>
   <translation>没有可比较的内容：地图与参考没有共同的有数据像元，或其中没有混合像元。请检查范围和坐标参照系，或将 FRACTIONS 留空。</translation>
  </message>
  <message>
   <source>There is too little training: these classes have under {fewest} pixels: {names}. Give each some 50, in several places, or check the class field (CLASS_FIELD).</source>
   <translation>训练数据太少：以下类别不足 {fewest} 个像元：{names}。请为每类在多处给出约 50 个像元，或检查类别字段 (CLASS_FIELD)。</translation>
  </message>
  <message>
   <source>These bands of “{name}” describe the observation and not the land, and are left out: {bands}.</source>
   <translation>“{name}”的这些波段描述的是观测而不是地表，已被略去：{bands}。</translation>
  </message>
  <message>
   <source>These classes are left out, as their training features lie off the image, or on nodata, or hold no pixel's centre: {classes}.</source>
   <translation>这些类别已被略去，因为其训练要素位于影像之外、落在无数据上或不含任何像元中心：{classes}。</translation>
  </message>
  <message>
   <source>These classes are missing from the training map, so their semivariograms are deconvolved from the fractions: {classes}.</source>
   <translation>训练图中缺少以下类别，其半变异函数改由丰度反卷积得到：{classes}。</translation>
  </message>
  <message>
   <source>These classes are missing from “{name}”, so they are visited last: {classes}.</source>
   <translation>“{name}”中缺少以下类别，因此最后访问：{classes}。</translation>
  </message>
  <message>
   <source>These classes are rare, so their margin_ha is far too narrow: {classes}. Use the columns lower_ha and upper_ha, as the report does.</source>
   <translation>以下类别较稀有，其 margin_ha 过窄：{classes}。请像报告那样使用 lower_ha 和 upper_ha 列。</translation>
  </message>
  <message>
   <source>These classes are trained in one place only, so cross-validation counts them as wrong: {names}. Add training elsewhere.</source>
   <translation>以下类别只在一处有训练数据，因此交叉验证会将其计为错误：{names}。请在别处添加训练数据。</translation>
  </message>
  <message>
   <source>These classes have no training on the image's data, and are not mapped: {names}.</source>
   <translation>以下类别在影像有数据的区域没有训练数据，不参与制图：{names}。</translation>
  </message>
  <message>
   <source>These classes have under {fewest} training pixels, so they will be mapped poorly: {names}. Add more.</source>
   <translation>以下类别的训练像元不足 {fewest} 个，制图效果会较差：{names}。请增加训练数据。</translation>
  </message>
  <message>
   <source>These classes of the map hold under {count} points, so the margins are rough: {classes}.</source>
   <translation>图中以下类别的点少于 {count} 个，因此误差幅度较粗略：{classes}。</translation>
  </message>
  <message>
   <source>These classes of “{name}” match none of today's, and count as unmapped: {classes}. If they have other names or codes today, match them in a recoding table (EARLIER_CLASSES). If the training data lacks them, add some.</source>
   <translation>“{name}”的以下类别与现在的任何类别都不匹配，视为未制图：{classes}。如果它们现在的名称或代码不同，请用重编码表（EARLIER_CLASSES）进行匹配。如果训练数据缺少这些类别，请补充。</translation>
  </message>
  <message>
   <source>These dates are partly hidden, so their areas may be too small: {dates}. They are marked in the table.</source>
   <translation>以下日期部分被遮挡，其面积可能偏小：{dates}。它们已在表中标记。</translation>
  </message>
  <message>
   <source>Thicker regions are areas. 1 turns this off, as in the paper.</source>
   <translation>更粗的区域视为面。设为 1 即关闭，与论文一致。</translation>
  </message>
  <message>
   <source>This allocation keeps the fractions with their errors, so expect speckle: {reason}. Unless class areas must match them, set Allocation (ALLOCATION) to Automatic or Most likely class.</source>
   <translation>此分配方式会连同误差一起保持丰度，因此会出现斑点：{reason}。除非类别面积必须与丰度一致，请将分配方式 (ALLOCATION) 设为“自动”或“最可能的类别”。</translation>
  </message>
  <message>
   <source>This decides how the classes are given to the subpixels. LOT keeps the fractions exactly. Most likely class can overrule them, which is better if they have errors, as they do after unmixing or classification. Automatic chooses between the two. Choose LOT if the classes' areas must match the fractions.</source>
   <translation>决定如何将类别分配给亚像元。LOT 严格保持丰度。“最可能的类别”可以不遵守丰度，当丰度有误差（如来自解混或分类）时效果更好。“自动”在两者之间选择。若各类别面积必须与丰度一致，请选择 LOT。</translation>
  </message>
  <message>
   <source>This decides how the likely places of each class are estimated. In our benchmarks, Learned is the most accurate method, both for exact fractions and for a classifier's probabilities. Bicubic is the fastest good one. ICK and BPNN need a training map, under the advanced parameters.</source>
   <translation>估计各类别可能位置的方式。在我们的基准测试中，Learned 对精确丰度和分类器的丰度精度最高，双三次插值是效果较好的方法中最快的。ICK 和 BPNN 需要训练图，见高级参数。</translation>
  </message>
  <message>
   <source>This is not the map's accuracy. It scores only land that is like the training, so the map is usually less accurate, and often much less.</source>
   <translation>这不是图的精度。它只评价与训练数据相似的地表，因此图的精度通常更低，而且往往低得多。</translation>
  </message>
  <message>
   <source>This is only used if the order is taken from a fine map. Give a class map of a similar landscape.</source>
   <translation>相似景观的类别图，用于按精细图确定顺序。</translation>
  </message>
  <message>
   <source>This is only used if you list the order yourself, such as 3,1,2. Classes that you leave out come last.</source>
   <translation>用于所列顺序，例如 3,1,2。未列出的类别排在最后。</translation>
  </message>
  <message>
   <source>This method needs a fine training map. Give TRAINING, under the advanced parameters, or choose a method that needs none, such as Learned or NICK.</source>
   <translation>此方法需要精细训练图。请在高级参数中提供 TRAINING，或选择无需训练图的方法，如 Learned 或 NICK。</translation>
  </message>
  <message>
   <source>This method needs scipy, which did not load ({error}). Install or repair scipy in the Python that QGIS uses, or choose another method.</source>
   <translation>此方法需要 scipy，但它未能加载（{error}）。请在 QGIS 所用的 Python 中安装或修复 scipy，或选择其他方法。</translation>
  </message>
  <message>
   <source>This number is added to the image's values before they are divided. Sentinel-2 bands need −1000, but only from processing baseline 04.00 (January 2022) on.</source>
   <translation>此数在相除之前加到影像的值上。Sentinel-2 波段需要 −1000，但仅限处理基线 04.00（2022 年 1 月）及以后。</translation>
  </message>
  <message>
   <source>This number is added to the values before they are divided. For example, give −100 if 100 stands for no cover.</source>
   <translation>此数在相除之前加到各值上。例如，若 100 表示没有覆盖，请给出 −100。</translation>
  </message>
  <message>
   <source>This visiting order needs a fine map. Give ORDER_MAP, or choose another order.</source>
   <translation>此访问顺序需要精细图。请提供 ORDER_MAP，或选择其他顺序。</translation>
  </message>
  <message>
   <source>This works for lines only. For example, with “water” as the class and “sand” here, only the beaches are drawn.</source>
   <translation>仅适用于线。例如，类别为“水体”而此处为“沙地”时，只绘制海滩。</translation>
  </message>
  <message>
   <source>Threads (0 for automatic)</source>
   <translation>线程数（0 为自动）</translation>
  </message>
  <message>
   <source>Tick it for classes that vary. Each polygon's mean is then a spectrum of its own.</source>
   <translation>将每个多边形的均值保留为所属类别的一条光谱，适用于类内差异大的情形。</translation>
  </message>
  <message>
   <source>Tick it if your bands do not hold every class. If it is not ticked, fractions that sum to less than 1 are scaled up.</source>
   <translation>否则，总和小于 1 的丰度将按比例放大。</translation>
  </message>
  <message>
   <source>Tick it to get the method's values as they are. Normally negative values and absent classes are set to 0, and the rest is scaled to a sum of 1.</source>
   <translation>不截断数值，不将不存在的类别置零，也不归一化。</translation>
  </message>
  <message>
   <source>Time step</source>
   <translation>时间步长</translation>
  </message>
  <message>
   <source>To get reflectance, an offset of {offset:.6g} is added to the values, and they are divided by {scale:.6g}. To change that, give SCALE and OFFSET.</source>
   <translation>为得到反射率，先给数值加上偏移量 {offset:.6g}，再除以 {scale:.6g}。如需更改，请给出 SCALE 和 OFFSET。</translation>
  </message>
  <message>
   <source>To improve the map, use “Suggest where to label” (spm:suggestpoints). To measure its accuracy, use “Draw a validation sample” (spm:samplepoints).</source>
   <translation>要改进分类图，请使用“建议标注位置”（spm:suggestpoints）。要测量其精度，请使用“抽取验证样本”（spm:samplepoints）。</translation>
  </message>
  <message>
   <source>To label</source>
   <translation>待标注</translation>
  </message>
  <message>
   <source>Tolerance of Moran's I</source>
   <translation>莫兰指数的容差</translation>
  </message>
  <message>
   <source>Total</source>
   <translation>合计</translation>
  </message>
  <message>
   <source>Total variation (TV)</source>
   <translation>全变分 (TV)</translation>
  </message>
  <message>
   <source>Trace class boundaries</source>
   <translation>提取类别边界</translation>
  </message>
  <message>
   <source>Trained on the reference.</source>
   <translation>用参考图训练。</translation>
  </message>
  <message>
   <source>Training data needs a coarse image (IMAGE), and neither goes with endmember spectra. Give the image and its training, or leave both empty.</source>
   <translation>训练数据需要粗分辨率影像 (IMAGE)，且二者都不能与端元光谱同用。请给出影像及其训练数据，或将二者都留空。</translation>
  </message>
  <message>
   <source>Training pixels</source>
   <translation>训练像元</translation>
  </message>
  <message>
   <source>Training pixels: {counts}.</source>
   <translation>训练像元：{counts}。</translation>
  </message>
  <message>
   <source>Training points or polygons</source>
   <translation>训练点或多边形</translation>
  </message>
  <message>
   <source>Training steps</source>
   <translation>训练步数</translation>
  </message>
  <message>
   <source>Trains a small network on your fine map to turn 3×3 fractions into subpixels. It was rebuilt from other papers' descriptions, and not checked against the original.</source>
   <translation>用您的精细图训练小型网络，将 3×3 的丰度转为亚像元。此为根据描述重建的实现，未与原论文核对。</translation>
  </message>
  <message>
   <source>Transect</source>
   <translation>断面</translation>
  </message>
  <message>
   <source>Transects</source>
   <translation>断面</translation>
  </message>
  <message>
   <source>Transects measure the boundary of one class. Give it as CLASS.</source>
   <translation>断面只量测一个类别的边界。请通过 CLASS 给出该类别。</translation>
  </message>
  <message>
   <source>Trend, m a year</source>
   <translation>趋势（米/年）</translation>
  </message>
  <message>
   <source>Turns a Landsat Collection 2, Sentinel-2 or HLS product into one image of reflectance, with clouds masked.</source>
   <translation>把 Landsat Collection 2、Sentinel-2 或 HLS 产品转换为一幅已掩膜云的反射率影像。</translation>
  </message>
  <message>
   <source>Turns an image and your training data into a class map finer than its pixels.</source>
   <translation>将影像和您的训练数据转为比其像元更精细的类别图。</translation>
  </message>
  <message>
   <source>Turns coarse class fractions into a finer class map.</source>
   <translation>将粗分辨率的类别丰度转为更精细的类别图。（中文界面由模型翻译。）</translation>
  </message>
  <message>
   <source>Two bands have the same CLASS_CODE. Leave one out with the parameter BANDS, or correct the bands' metadata.</source>
   <translation>两个波段的 CLASS_CODE 相同。请用参数 BANDS 排除其一，或更正波段元数据。</translation>
  </message>
  <message>
   <source>Two data sets often lie a little apart. If this is ticked, the shift of the earlier map or the training map is measured and taken out. Your file is not changed, and the output lies on the input's grid.</source>
   <translation>测量早期图或用于训练影像的精细图相对于输入的偏移，并在正确的位置读取它。文件不会被修改，输出位于输入的格网上。</translation>
  </message>
  <message>
   <source>Two outputs have the path “{path}”. Give each its own.</source>
   <translation>两个输出的路径都是“{path}”。请分别指定。</translation>
  </message>
  <message>
   <source>Two-sided p-value</source>
   <translation>双侧 p 值</translation>
  </message>
  <message>
   <source>UNLIKE needs the training data, which a saved model does not hold.</source>
   <translation>UNLIKE 需要训练数据，而已保存的模型不含训练数据。</translation>
  </message>
  <message>
   <source>UOC (keeps the fractions, fastest)</source>
   <translation>UOC (保持丰度，最快)</translation>
  </message>
  <message>
   <source>UOC visits the classes in this order: {classes}.</source>
   <translation>UOC 按以下顺序访问类别：{classes}。</translation>
  </message>
  <message>
   <source>UOC: in units of class</source>
   <translation>UOC：以类别为单位</translation>
  </message>
  <message>
   <source>UOS (subpixels in random order)</source>
   <translation>UOS (亚像元随机顺序)</translation>
  </message>
  <message>
   <source>UOS: in units of subpixel</source>
   <translation>UOS：以亚像元为单位</translation>
  </message>
  <message>
   <source>Unlike the training</source>
   <translation>与训练数据不相似</translation>
  </message>
  <message>
   <source>Unmix an image into fractions (FCLS)</source>
   <translation>将影像解混为丰度 (FCLS)</translation>
  </message>
  <message>
   <source>Unmixing error (RMSE)</source>
   <translation>解混误差 (RMSE)</translation>
  </message>
  <message>
   <source>Unmixing needs at least two different spectra. Add one for each class.</source>
   <translation>解混至少需要两条不同的光谱。请为每个类别添加一条。</translation>
  </message>
  <message>
   <source>Unmixing with {spectra} spectra of {count} classes.</source>
   <translation>正在用 {count} 个类别的 {spectra} 条光谱解混。</translation>
  </message>
  <message>
   <source>Untick it if snow or salt flats are taken for cloud.</source>
   <translation>若雪或盐滩被误判为云，请取消勾选。</translation>
  </message>
  <message>
   <source>Up to 1, every patch of a map keeps its pixels and its area. More gives rounder shapes, but changes the areas.</source>
   <translation>不超过 1 时，图中每个斑块都保持其像元和面积。更大的值使形状更圆滑，但会改变面积。</translation>
  </message>
  <message>
   <source>Use it after a Sharpen algorithm, when the map must keep the fractions. It is the most accurate way to do so.</source>
   <translation>在锐化算法之后使用，适用于结果必须保持丰度的情形。它是最精确的做法。</translation>
  </message>
  <message>
   <source>Use it after a download. The bands get their names, wavelengths and date, and the product's own scale and offset are applied. Set a study area, because a whole scene takes gigabytes.</source>
   <translation>下载之后使用。各波段会得到名称、波长和日期，并应用产品自带的比例和偏移。请设置研究区，因为整景影像要占用数 GB。</translation>
  </message>
  <message>
   <source>Use it after a first map from a few polygons, or before you have any training data. Label the points in their form. Then give the layer as “More training”, both here and in “Map land cover from an image”. Two rounds of 25 points help a lot. These points are not random, so do not measure accuracy with them.</source>
   <translation>适用于用少量多边形得到初步结果之后，或尚无训练数据之时。请在表单中标注这些点，再将该图层作为“更多训练数据”提供给本算法和“由影像生成土地覆盖图”。两轮各 25 个点即有很大帮助。这些点并非随机，请勿用于精度评价。</translation>
  </message>
  <message>
   <source>Use it after unmixing, to see how large the errors of the fractions are.</source>
   <translation>在解混之后使用，先了解丰度的误差，再决定是否保持丰度。</translation>
  </message>
  <message>
   <source>Use it as a simple reference. Bicubic is as fast, and a little more accurate.</source>
   <translation>用作简单参照。双三次插值同样快，且略为准确。</translation>
  </message>
  <message>
   <source>Use it as the baseline for any method. On fragmented land it can have a higher overall accuracy than a map that keeps the fractions, but it loses small classes and the true areas.</source>
   <translation>用作各方法的基线。在破碎景观中，其正确亚像元数可能多于保持丰度的图，但会丢失小类别和真实面积。</translation>
  </message>
  <message>
   <source>Use it before “Shifted images”, when the georeferencing is less precise than a tenth of a pixel. In its table, a peak near 1 means a sure match.</source>
   <translation>当地理参考精度达不到十分之一像元时，在用位移影像锐化之前使用。峰值接近 1 表示匹配可靠。</translation>
  </message>
  <message>
   <source>Use it for a reservoir's area by month, a beach's shorelines over a year, or one model across many dates. Dates that clouds hide in part are marked. If a run stops, run it again with the same folder: the finished maps are kept.</source>
   <translation>适用于水库的逐月面积、海滩一年中的岸线，或将同一模型用于多个日期。部分被云遮挡的日期会加以标记。若运行中断，请用同一文件夹重新运行，已完成的图会保留。</translation>
  </message>
  <message>
   <source>Use it for a shoreline, a forest edge, or polygons to hand in. Lengths and areas are true ones on the ground, in any CRS.</source>
   <translation>适用于岸线、林缘或需要提交的多边形。在任何坐标参照系中，长度和面积都是地面上的真实值。</translation>
  </message>
  <message>
   <source>Use it for coasts, lakes, reservoirs, rivers and floods in Landsat, Sentinel-2 or HLS images. The image needs a green and a near infrared band, and should have shortwave infrared. If the map is wrong somewhere, mark a few points of water and land there and run it again.</source>
   <translation>适用于 Landsat、Sentinel-2 或 HLS 影像中的海岸、湖泊、水库、河流和洪水。影像需要绿光和近红外波段，最好还有短波红外波段。若某处结果有误，请在该处标记几个水体点和陆地点后重新运行。</translation>
  </message>
  <message>
   <source>Use it for compact objects that are larger than a pixel, or to tidy another method's map. It breaks thin lines.</source>
   <translation>适用于大于一个像元的紧凑地物，或用于整理其他方法的结果。它会打断细线。</translation>
  </message>
  <message>
   <source>Use it for figures that you publish. Counting a map's pixels gives biased areas, and a sample that favours small classes gives a biased accuracy. This algorithm corrects both.</source>
   <translation>用于要发表的数字。直接统计图上像元得到的面积有偏，各类点数相同的样本得到的精度也有偏。本算法对两者都加以校正。</translation>
  </message>
  <message>
   <source>Use it for large, smooth objects, or to compare with the literature.</source>
   <translation>适用于大而平滑的地物，或用于与文献比较。</translation>
  </message>
  <message>
   <source>Use it for noisy fractions, when you need a published method. It removes very small objects.</source>
   <translation>适用于含噪丰度且希望使用已发表方法的情形。它会去除很小的地物。</translation>
  </message>
  <message>
   <source>Use it for objects that are larger than a pixel. If you give no patterns, every class is mapped as an area.</source>
   <translation>适用于大于一个像元的地物。未提供格局时，所有类别均视为面。</translation>
  </message>
  <message>
   <source>Use it for roads, rivers and hedges that are narrower than a pixel.</source>
   <translation>适用于窄于一个像元的道路、河流和树篱。</translation>
  </message>
  <message>
   <source>Use it for single trees or houses, when their pattern matters more than their exact places.</source>
   <translation>适用于单株树木或独立房屋，且其格局比确切位置更重要的情形。</translation>
  </message>
  <message>
   <source>Use it for smooth outlines at small zoom factors, or to compare with the literature.</source>
   <translation>适用于小放大倍数下的平滑轮廓，或用于与文献比较。</translation>
  </message>
  <message>
   <source>Use it if the earlier map has other classes. Give a CSV file with two columns: the earlier class, and the class that it counts as now. Each may be a code or a name, and several earlier classes may become one.</source>
   <translation>两列的 CSV：早期的类别，以及它现在算作的类别，均可用编码或名称。多个类别可以合并为一个。</translation>
  </message>
  <message>
   <source>Use it instead of pixel swapping at large zoom factors, or from a random start.</source>
   <translation>在放大倍数较大或随机初始化时代替像元交换。</translation>
  </message>
  <message>
   <source>Use it instead of pixel swapping where there are hedges, roads or streams. SPM_S keeps thin ones whole far better.</source>
   <translation>有树篱、道路或溪流时，用它代替像元交换。SPM_S 保持细线完整的效果好得多。</translation>
  </message>
  <message>
   <source>Use it to check or correct the types before SPM_S. You can edit the result, and give it to SPM_S as its patterns.</source>
   <translation>在 SPM_S 之前检查或修正类型：编辑结果后将其作为格局传入。</translation>
  </message>
  <message>
   <source>Use it to check that a map has the right pattern, where exact places cannot be expected.</source>
   <translation>在无法期望位置准确时，检查地图的格局是否正确。</translation>
  </message>
  <message>
   <source>Use it to check the models that kriging and NICK use. With a fine map, it also shows those of ICK.</source>
   <translation>用于检查克里金和 NICK 所用的模型；给出精细图时，也可检查 ICK 的模型。</translation>
  </message>
  <message>
   <source>Use it to choose a method for your landscape, and to justify the choice. To start from a real image, give it and its training data too. If you have no fine map, give a fine image and endmember spectra. The image's own classification is then the reference.</source>
   <translation>用于为您的景观选择方法并论证该选择。若要从真实影像开始，请同时给出影像及其训练数据。若没有精细图，可给出精细影像和端元：此时以其自身的分类结果为参考。</translation>
  </message>
  <message>
   <source>Use it to compare with the literature, where it is the usual baseline.</source>
   <translation>用于与文献比较，它是文献中常用的基线。</translation>
  </message>
  <message>
   <source>Use it to compare with the literature. Its maps are speckled.</source>
   <translation>用于与文献比较。它会留下斑点。</translation>
  </message>
  <message>
   <source>Use it to compare with the literature. LOT and UOC are more accurate.</source>
   <translation>用于与文献比较。LOT 和 UOC 更准确。</translation>
  </message>
  <message>
   <source>Use it to compare with the literature. NICK also allows for the size of the pixels, and is more accurate.</source>
   <translation>用于与文献比较。NICK 还考虑了像元大小，因而更准确。</translation>
  </message>
  <message>
   <source>Use it to compare with the paper. It has no distance parameter to set. In our benchmarks pixel swapping is more accurate, and the paper's own swap rule is far less accurate.</source>
   <translation>用于与论文比较。它没有需要设置的距离参数，但在我们的基准测试中像元交换更准确，而论文原式的规则差得多。</translation>
  </message>
  <message>
   <source>Use it to find out how good a map really is. Label the points in their form, which hides the map's class. Then run “Estimate areas and accuracy from a sample”. The same sample can judge a later map of the same area.</source>
   <translation>用于了解一幅图的真实质量。请在表单中标注这些点（表单会隐藏图上的类别），然后运行“由样本估计面积和精度”。同一样本还可用于评价同一区域后来的图。</translation>
  </message>
  <message>
   <source>Use it to justify a choice of method. Neighbouring subpixels are not independent, so on whole maps the test overstates the significance. Scattered validation points are fairer.</source>
   <translation>为方法的选择提供依据。相邻亚像元并不独立，因此对整幅图检验会高估显著性；分散的验证点更为公允。</translation>
  </message>
  <message>
   <source>Use it to see the order in which UOC visits the classes. Subpixel mapping gains most for classes with a high value.</source>
   <translation>查看 UOC 访问各类别的顺序。取值高的类别从亚像元制图中获益最多。</translation>
  </message>
  <message>
   <source>Use it to test a method. Degrade a map, restore it with the method, and compare the result with the map.</source>
   <translation>用于测试方法：退化一幅图，将其还原，再与原图比较。</translation>
  </message>
  <message>
   <source>Use it to test unmixing and mapping together, against the fine image's own classification.</source>
   <translation>以精细影像自身的分类为参考，同时测试解混和制图。</translation>
  </message>
  <message>
   <source>Use it to try the methods without data of your own.</source>
   <translation>在没有自己的数据时试用各方法。</translation>
  </message>
  <message>
   <source>Use it when each class has its own file or NetCDF variable, when some classes are missing, or when another algorithm asks for it.</source>
   <translation>当每个类别各有一个文件或 NetCDF 变量、缺少类别，或其他算法提示需要时。</translation>
  </message>
  <message>
   <source>Use it when lines that are one or two subpixels wide must stay connected, or when small objects must stay scattered. Otherwise “Subpixel map from fractions” is more accurate. The options called Printed repeat the paper exactly, and give worse maps.</source>
   <translation>当宽一两个亚像元的线必须保持连通，或小地物必须保持分散时。否则“由丰度生成亚像元图”更准确，对较宽的线也能保持差不多的完整性。论文原式的选项效果较差。</translation>
  </message>
  <message>
   <source>Use it when speed matters most. It is a little faster than LOT, and a little less accurate.</source>
   <translation>速度最重要时。它比 LOT 略快，精度略低。</translation>
  </message>
  <message>
   <source>Use it when speed matters most. It is the fastest good method, and needs no fitting.</source>
   <translation>当速度最重要时：它是效果良好的方法中最快的，且无需拟合。</translation>
  </message>
  <message>
   <source>Use it when the fractions have errors, or when the overall accuracy matters more than the classes' areas.</source>
   <translation>当丰度有误差，或正确亚像元的占比比类别面积更重要时。</translation>
  </message>
  <message>
   <source>Use it when the method must learn from your own data only. The training map's classes need not be the same.</source>
   <translation>当方法必须只从您自己的数据中学习时。训练图的类别不必一致。</translation>
  </message>
  <message>
   <source>Use it when you have a fine map of a similar landscape, or know the class of some subpixels.</source>
   <translation>当您有相似景观的精细图，或已知部分亚像元的类别时。</translation>
  </message>
  <message>
   <source>Use it when you have a reference map. Assess the hard classification too, to see what subpixel mapping gained. For points from “Draw a validation sample”, use “Estimate areas and accuracy from a sample” instead.</source>
   <translation>用于说明一幅图的质量。也请评价硬分类，以了解亚像元制图的收益。对于按类别抽取的样本，请使用“估计面积”。</translation>
  </message>
  <message>
   <source>Use it when you have a spectral library. It can also take the mean spectra under training features, but “Estimate fractions” makes far better use of those.</source>
   <translation>有光谱库时使用。它也可取训练要素下的平均光谱，但在真实场景中，“估计丰度”对这些数据的利用要好得多。</translation>
  </message>
  <message>
   <source>Use it when you have class fractions, or a classifier's probabilities. The defaults keep exact fractions, and overrule the errors of estimated ones. If you have an image, use “Map land cover from an image” instead.</source>
   <translation>已有丰度时使用。对话框的默认设置会保持精确丰度，并纠正估计丰度的误差。若只有影像，请使用“由影像生成土地覆盖图”。</translation>
  </message>
  <message>
   <source>Use it when you have several images of unchanged land whose pixels are shifted against each other, and follow it with LOT. On simulated shifts, four images gained more than any choice of method. It has not been measured on real ones.</source>
   <translation>适用于同一未变化地表有多幅像元相互错位的影像的情形，其后接 LOT。在模拟位移上，四幅影像带来的提升超过任何方法的选择。尚未在真实位移上测量。</translation>
  </message>
  <message>
   <source>Use it when you need a published geostatistical method and have no training map. It is as accurate as ICK.</source>
   <translation>当您需要已发表的地统计方法而又没有训练图时。其精度与 ICK 相当。</translation>
  </message>
  <message>
   <source>Use it when you want the accuracy of cokriging without fitting semivariograms.</source>
   <translation>当您想不拟合半变异函数就达到协同克里金的精度时。</translation>
  </message>
  <message>
   <source>Use it when you want the fractions themselves, or want to map them by another method. To go straight to a map, use “Map land cover from an image”. If you have only a spectral library, use “Unmix”.</source>
   <translation>需要丰度本身或想用其他制图方法时使用。要直接得到图，请使用“由影像生成土地覆盖图”。若只有光谱库，请使用解混。</translation>
  </message>
  <message>
   <source>Use numba where it is installed</source>
   <translation>已安装 numba 时使用它</translation>
  </message>
  <message>
   <source>User's, %</source>
   <translation>用户精度，%</translation>
  </message>
  <message>
   <source>Uses phase correlation. Otherwise the georeferencing gives the shifts.</source>
   <translation>使用相位相关。否则位移取自地理参考。</translation>
  </message>
  <message>
   <source>Using {count} Dask threads.</source>
   <translation>使用 {count} 个 Dask 线程。</translation>
  </message>
  <message>
   <source>Validation sample</source>
   <translation>验证样本</translation>
  </message>
  <message>
   <source>Value</source>
   <translation>值</translation>
  </message>
  <message>
   <source>Values that should count as nodata although the file does not say so. Give them as they are stored, separated by commas, such as 200,205.</source>
   <translation>文件未声明但应视为无数据的值。请按存储值给出，以逗号分隔，例如 200,205。</translation>
  </message>
  <message>
   <source>Variance that the spectra explain, %</source>
   <translation>光谱解释的方差，%</translation>
  </message>
  <message>
   <source>Visiting order for UOC</source>
   <translation>UOC 的访问顺序</translation>
  </message>
  <message>
   <source>Warnings about the images</source>
   <translation>关于影像的警告</translation>
  </message>
  <message>
   <source>Water</source>
   <translation>水体</translation>
  </message>
  <message>
   <source>Water covers {water:,.2f} ha of the {whole:,.2f} ha that could be seen.</source>
   <translation>在可见的 {whole:,.2f} 公顷中，水体占 {water:,.2f} 公顷。</translation>
  </message>
  <message>
   <source>Water map</source>
   <translation>水体图</translation>
  </message>
  <message>
   <source>Water that has become land, in hectares</source>
   <translation>由水体变为陆地的面积（公顷）</translation>
  </message>
  <message>
   <source>Water, in hectares</source>
   <translation>水体面积（公顷）</translation>
  </message>
  <message>
   <source>Weight of neighbouring pixels</source>
   <translation>相邻像元的权重</translation>
  </message>
  <message>
   <source>Weight of the fractions</source>
   <translation>丰度的权重</translation>
  </message>
  <message>
   <source>Weight of the prior</source>
   <translation>先验的权重</translation>
  </message>
  <message>
   <source>Weight of the shape index</source>
   <translation>形状指数的权重</translation>
  </message>
  <message>
   <source>What the quality band masks</source>
   <translation>质量波段掩膜的内容</translation>
  </message>
  <message>
   <source>What to cite</source>
   <translation>引用文献</translation>
  </message>
  <message>
   <source>What was learned from the training data</source>
   <translation>从训练数据中学到的内容</translation>
  </message>
  <message>
   <source>When to use it</source>
   <translation>何时使用</translation>
  </message>
  <message>
   <source>Where each map is wrong there</source>
   <translation>各图在该处的错误</translation>
  </message>
  <message>
   <source>Where the image is unlike the training</source>
   <translation>影像中与训练数据不相似的位置</translation>
  </message>
  <message>
   <source>Where the image is unlike the training, the cross-validation, and the class spectra.</source>
   <translation>影像中与训练数据不相似的位置、交叉验证以及各类别的光谱。</translation>
  </message>
  <message>
   <source>Where the maps agree with the reference</source>
   <translation>两幅图与参考的一致情况</translation>
  </message>
  <message>
   <source>Window radius in pixels</source>
   <translation>窗口半径（像元）</translation>
  </message>
  <message>
   <source>With UOC, the classes choose their subpixels one after another. By default the most clumped class, with the highest Moran's I, chooses first.</source>
   <translation>哪个类别先选。按莫兰指数时，最聚集的类别先选。</translation>
  </message>
  <message>
   <source>With soft values, a boundary lies where the likeliest class changes.</source>
   <translation>对于软类别值，边界位于最可能类别发生变化之处。</translation>
  </message>
  <message>
   <source>Within each pixel, the highest soft value is allocated first, then the next, until every class has its share.</source>
   <translation>在各像元内，先分配软属性值最高者，再分配次高者，直至各类别达到其份额。</translation>
  </message>
  <message>
   <source>Write raw values</source>
   <translation>输出原始值</translation>
  </message>
  <message>
   <source>Wrong</source>
   <translation>错误</translation>
  </message>
  <message>
   <source>Your guess of the map's accuracy. The nearer it is to 50, the more points the target error needs.</source>
   <translation>一个估计值，用于目标误差。越接近 50，所需的点越多。</translation>
  </message>
  <message>
   <source>Zoom factor</source>
   <translation>放大倍数</translation>
  </message>
  <message>
   <source>Zoom {zoom}</source>
   <translation>放大倍数 {zoom}</translation>
  </message>
  <message>
   <source>active learning,training,samples,points,labelling,improve</source>
   <translation>主动学习,训练,样本,点,标注,改进,active learning</translation>
  </message>
  <message>
   <source>aggregate,coarsen,fractions,simulate</source>
   <translation>聚合,粗化,丰度,模拟,aggregate,coarsen,fractions,simulate</translation>
  </message>
  <message>
   <source>aggregate,coarsen,mean filter,simulate</source>
   <translation>聚合,粗化,均值滤波,模拟,aggregate,coarsen,mean filter,simulate</translation>
  </message>
  <message>
   <source>annealing,noise,smooth</source>
   <translation>退火,噪声,平滑,annealing,noise,smooth</translation>
  </message>
  <message>
   <source>areas,polygon,boundary</source>
   <translation>面,多边形,边界,areas,polygon,boundary</translation>
  </message>
  <message>
   <source>attraction,soft</source>
   <translation>引力,软属性,attraction,soft</translation>
  </message>
  <message>
   <source>bands</source>
   <translation>波段</translation>
  </message>
  <message>
   <source>benchmark,ranking,pyramid,validation</source>
   <translation>基准,排名,金字塔,验证,benchmark,ranking,pyramid,validation</translation>
  </message>
  <message>
   <source>cirrus</source>
   <translation>卷云</translation>
  </message>
  <message>
   <source>cloud</source>
   <translation>云</translation>
  </message>
  <message>
   <source>cloud shadow</source>
   <translation>云影</translation>
  </message>
  <message>
   <source>confusion matrix,kappa,validation,overall accuracy</source>
   <translation>混淆矩阵,验证,总体精度,confusion matrix,kappa,validation,overall accuracy</translation>
  </message>
  <message>
   <source>demo,simulate,test</source>
   <translation>演示,模拟,测试,demo,simulate,test</translation>
  </message>
  <message>
   <source>downscale,fractions,mixed pixel,classification,update,change,water,shoreline,flood,forest,percent cover,probabilities</source>
   <translation>降尺度,丰度,混合像元,分类,更新,变化,水体,岸线,洪水,森林,覆盖度,概率</translation>
  </message>
  <message>
   <source>edge of cloud</source>
   <translation>云的边缘</translation>
  </message>
  <message>
   <source>fill</source>
   <translation>填充值</translation>
  </message>
  <message>
   <source>fragstats,patches,aggregation,fractal</source>
   <translation>斑块,聚集度,分形,fragstats,patches,aggregation,fractal</translation>
  </message>
  <message>
   <source>geostatistics,semivariogram,soft</source>
   <translation>地统计,半变异函数,软属性,geostatistics,semivariogram,soft</translation>
  </message>
  <message>
   <source>geostatistics,variogram,deconvolution</source>
   <translation>地统计,变异函数,反卷积,geostatistics,variogram,deconvolution</translation>
  </message>
  <message>
   <source>grid or CRS</source>
   <translation>网格或坐标参照系</translation>
  </message>
  <message>
   <source>ground control points</source>
   <translation>地面控制点</translation>
  </message>
  <message>
   <source>harden,argmax,maximum</source>
   <translation>硬化,最大值,harden,argmax,maximum</translation>
  </message>
  <message>
   <source>harden,assignment</source>
   <translation>硬化,分配,harden,assignment</translation>
  </message>
  <message>
   <source>harden,assignment,moran</source>
   <translation>硬化,分配,莫兰,harden,assignment,moran</translation>
  </message>
  <message>
   <source>harden,assignment,optimal</source>
   <translation>硬化,分配,最优,harden,assignment,optimal</translation>
  </message>
  <message>
   <source>hectares,confidence interval,uncertainty,olofsson,stratified,validation</source>
   <translation>公顷,置信区间,不确定性,olofsson,分层,验证</translation>
  </message>
  <message>
   <source>interpolation,resample,soft</source>
   <translation>插值,重采样,软属性,interpolation,resample,soft</translation>
  </message>
  <message>
   <source>landsat,sentinel,hls,mtl,safe,archive,cloud mask,reflectance,stack</source>
   <translation>landsat,sentinel,hls,mtl,safe,压缩包,云掩膜,反射率,波段合成</translation>
  </message>
  <message>
   <source>lines,points,roads,connectivity</source>
   <translation>线,点,道路,连通性,lines,points,roads,connectivity</translation>
  </message>
  <message>
   <source>lines,roads,rivers,template</source>
   <translation>线,道路,河流,模板,lines,roads,rivers,template</translation>
  </message>
  <message>
   <source>majority,baseline,argmax</source>
   <translation>多数,基线,majority,baseline,argmax</translation>
  </message>
  <message>
   <source>moran,autocorrelation,order</source>
   <translation>莫兰,自相关,顺序,moran,autocorrelation,order</translation>
  </message>
  <message>
   <source>neural network,deep learning,soft</source>
   <translation>神经网络,深度学习,软属性,neural network,deep learning,soft</translation>
  </message>
  <message>
   <source>neural network,hopfield,soft</source>
   <translation>神经网络,软属性,neural network,hopfield,soft</translation>
  </message>
  <message>
   <source>neural network,training,soft</source>
   <translation>神经网络,训练,软属性,neural network,training,soft</translation>
  </message>
  <message>
   <source>partly hidden</source>
   <translation>部分被遮挡</translation>
  </message>
  <message>
   <source>points,moran,scatter</source>
   <translation>点,莫兰,分散,points,moran,scatter</translation>
  </message>
  <message>
   <source>possible cloud</source>
   <translation>可能是云</translation>
  </message>
  <message>
   <source>region growing,shape index,lines,points</source>
   <translation>区域生长,形状指数,线,点,region growing,shape index,lines,points</translation>
  </message>
  <message>
   <source>regularisation,total variation,soft</source>
   <translation>正则化,全变分,软属性,regularisation,total variation,soft</translation>
  </message>
  <message>
   <source>rmse,correlation,validation,fractions</source>
   <translation>相关,验证,丰度,rmse,correlation,validation,fractions</translation>
  </message>
  <message>
   <source>rotated grid</source>
   <translation>旋转网格</translation>
  </message>
  <message>
   <source>shift,multi-temporal,fusion,soft</source>
   <translation>位移,多时相,融合,软属性,shift,multi-temporal,fusion,soft</translation>
  </message>
  <message>
   <source>shift,registration,phase correlation</source>
   <translation>位移,配准,相位相关,shift,registration,phase correlation</translation>
  </message>
  <message>
   <source>shoreline,coastline,water,flood,edge,outline,contour,polygonize,vectorize</source>
   <translation>岸线,海岸线,水体,洪水,边缘,轮廓,等值线,多边形化,矢量化</translation>
  </message>
  <message>
   <source>significance,validation,compare</source>
   <translation>显著性,验证,比较,significance,validation,compare</translation>
  </message>
  <message>
   <source>snow</source>
   <translation>雪</translation>
  </message>
  <message>
   <source>south-up or mirrored grid</source>
   <translation>南向上或镜像的网格</translation>
  </message>
  <message>
   <source>spectral mixture,abundance,endmember,fractions</source>
   <translation>光谱混合,丰度,端元,丰度,spectral mixture,abundance,endmember,fractions</translation>
  </message>
  <message>
   <source>stack,rescale,normalise,netcdf,fractions</source>
   <translation>堆叠,缩放,归一化,丰度,stack,rescale,normalise,netcdf,fractions</translation>
  </message>
  <message>
   <source>stratified,random,sampling,validation,ground truth,points</source>
   <translation>分层,随机,抽样,验证,地面真值,点</translation>
  </message>
  <message>
   <source>subpixel,sub-pixel,super-resolution,land cover</source>
   <translation>亚像元,子像元,超分辨率,土地覆盖,subpixel</translation>
  </message>
  <message>
   <source>supervised,classification,satellite,training,sentinel,landsat,update,change,water,shoreline,flood,forest,percent cover</source>
   <translation>监督,分类,卫星,训练,sentinel,landsat,更新,变化,水体,岸线,洪水,森林,覆盖度</translation>
  </message>
  <message>
   <source>supervised,soft classification,probabilities,training,fractions</source>
   <translation>监督,软分类,概率,训练,丰度</translation>
  </message>
  <message>
   <source>swap,annealing,optimise</source>
   <translation>交换,退火,优化,swap,annealing,optimise</translation>
  </message>
  <message>
   <source>swap,attraction</source>
   <translation>交换,引力,swap,attraction</translation>
  </message>
  <message>
   <source>swap,attraction,repulsion</source>
   <translation>交换,引力,斥力,swap,attraction,repulsion</translation>
  </message>
  <message>
   <source>swap,lines,roads</source>
   <translation>交换,线,道路,swap,lines,roads</translation>
  </message>
  <message>
   <source>the fractions are whole counts of {side} × {side} subpixels</source>
   <translation>丰度是 {side} × {side} 个亚像元的整数计数</translation>
  </message>
  <message>
   <source>the fractions have the pattern of counts from a finer map</source>
   <translation>丰度具有由更精细的图统计而来的空间格局</translation>
  </message>
  <message>
   <source>the fractions look estimated, as by unmixing or a classifier</source>
   <translation>丰度看起来是估计值，例如来自解混或分类器</translation>
  </message>
  <message>
   <source>the fractions were estimated from an image</source>
   <translation>丰度是由影像估计得到的</translation>
  </message>
  <message>
   <source>the image</source>
   <translation>该影像</translation>
  </message>
  <message>
   <source>time series,temporal,dates,monitoring,reservoir,shoreline,transect,trend,erosion</source>
   <translation>时间序列,多时相,日期,监测,水库,岸线,断面,趋势,侵蚀,time series</translation>
  </message>
  <message>
   <source>values or class codes</source>
   <translation>数值或类别代码</translation>
  </message>
  <message>
   <source>water,shoreline,coastline,lake,reservoir,river,flood,ndwi,mndwi,sentinel,landsat</source>
   <translation>水体,岸线,海岸线,湖泊,水库,河流,洪水,water,shoreline,ndwi,mndwi,sentinel,landsat</translation>
  </message>
  <message>
   <source>you stated that the fractions are exact</source>
   <translation>您已指明丰度是精确的</translation>
  </message>
  <message>
   <source>you stated that the fractions are noisy</source>
   <translation>您已指明丰度含有噪声</translation>
  </message>
  <message>
   <source>{count} bands have no data on the image, or almost none, and are left out: {bands}. If they should have, check their extent, CRS and nodata value.</source>
   <translation>有 {count} 个波段在影像范围内没有或几乎没有数据，已被略去：{bands}。如果它们本应有数据，请检查其范围、坐标系和无数据值。</translation>
  </message>
  <message>
   <source>{count} bands of “{name}” are on its bad-band list and are left out.</source>
   <translation>“{name}”有 {count} 个波段在其坏波段列表中，已被排除。</translation>
  </message>
  <message>
   <source>{count} features have the class {code}, which the map lacks, so they count as errors. If it means “not labelled yet”, empty their class field.</source>
   <translation>有 {count} 个要素的类别是 {code}，而图上没有该类别，因此它们被计为错误。如果它表示“尚未标注”，请清空其类别字段。</translation>
  </message>
  <message>
   <source>{count} features of “{name}” are marked “cannot tell” and are left out.</source>
   <translation>“{name}”中有 {count} 个要素标记为“无法判断”，已舍弃。</translation>
  </message>
  <message>
   <source>{count} features of “{name}” have no class and are left out.</source>
   <translation>“{name}”中有 {count} 个要素没有类别，已被略去。</translation>
  </message>
  <message>
   <source>{count} features of “{name}” have no geometry and are left out.</source>
   <translation>“{name}”中有 {count} 个要素没有几何图形，已被略去。</translation>
  </message>
  <message>
   <source>{count} features of “{name}” have the class “{text}”. That is read as no label, and they are left out. If it is a class, give it another name.</source>
   <translation>“{name}”中有 {count} 个要素的类别是“{text}”。这被视为未标注，它们已被略去。如果它是一个类别，请换一个名称。</translation>
  </message>
  <message>
   <source>{count} maps of an earlier run still hold, and are kept.</source>
   <translation>先前运行的 {count} 幅图仍然有效，予以保留。</translation>
  </message>
  <message>
   <source>{count} points lie in no stratum, and are left out.</source>
   <translation>{count} 个点不在任何层内，已舍弃。</translation>
  </message>
  <message>
   <source>{count} points lie outside the map, on nodata or in pure pixels, and are left out.</source>
   <translation>有 {count} 个点位于地图之外、无数据处或纯像元内，已排除。</translation>
  </message>
  <message>
   <source>{count} points repeat a place. Each place counts once, and {conflicts} places with two different labels are left out.</source>
   <translation>{count} 个点的位置重复。每个位置只计一次，另有 {conflicts} 个具有两种不同标注的位置被舍弃。</translation>
  </message>
  <message>
   <source>{count} polygons of “{name}” are invalid, for example because they cross themselves. They were repaired for this run, and the layer is unchanged.</source>
   <translation>“{name}”中有 {count} 个多边形无效，例如自相交。本次运行已将其修复，图层本身未改动。</translation>
  </message>
  <message>
   <source>{count} sample units of {side} × {side} pixels.</source>
   <translation>{count} 个样本单元，每个 {side} × {side} 像元。</translation>
  </message>
  <message>
   <source>{count} training features cover no pixel and are left out.</source>
   <translation>{count} 个训练要素未覆盖任何像元，已略去。</translation>
  </message>
  <message>
   <source>{count} training features lie off the image and are left out.</source>
   <translation>{count} 个训练要素位于影像之外，已略去。</translation>
  </message>
  <message>
   <source>{count} training pixels lie on the image's nodata and are left out.</source>
   <translation>{count} 个训练像元位于影像的无数据区，已略去。</translation>
  </message>
  <message>
   <source>{count} transects lie off the images and are left out.</source>
   <translation>{count} 条断面位于影像之外，已舍弃。</translation>
  </message>
  <message>
   <source>{day}: mapping {names}.</source>
   <translation>{day}：正在对 {names} 制图。</translation>
  </message>
  <message>
   <source>{first} and {count} more dates</source>
   <translation>{first} 及另外 {count} 个日期</translation>
  </message>
  <message>
   <source>{gained:,.2f} ha of land have become water, and {lost:,.2f} ha of water have become land.</source>
   <translation>{gained:,.2f} 公顷陆地变为水体，{lost:,.2f} 公顷水体变为陆地。</translation>
  </message>
  <message>
   <source>{layer} (colours)</source>
   <translation>{layer}（彩色）</translation>
  </message>
  <message>
   <source>{name}, ha</source>
   <translation>{name}（公顷）</translation>
  </message>
  <message>
   <source>{old} to {new}: {share:.1f}%.</source>
   <translation>{old} 变为 {new}：{share:.1f}%。</translation>
  </message>
  <message>
   <source>{parameter} is empty. Choose where to save the output.</source>
   <translation>{parameter} 为空。请选择输出的保存位置。</translation>
  </message>
  <message>
   <source>{parameter} is no rectangle. Give it as west,east,south,north.</source>
   <translation>{parameter} 不是矩形。请按 西,东,南,北 给出。</translation>
  </message>
  <message>
   <source>{parameter} is written as .{extension}. Give the file that extension.</source>
   <translation>{parameter} 以 .{extension} 格式写出。请使用该扩展名。</translation>
  </message>
  <message>
   <source>{parameter} is “{text}”. Give whole numbers, separated by commas.</source>
   <translation>{parameter} 为“{text}”。请提供以逗号分隔的整数。</translation>
  </message>
  <message>
   <source>{parameter} must be a number from {low:g} to {high:g}.</source>
   <translation>{parameter} 必须是 {low:g} 到 {high:g} 之间的数。</translation>
  </message>
  <message>
   <source>{parameter} must be a whole number from {low} to {high}.</source>
   <translation>{parameter} 必须是 {low} 到 {high} 之间的整数。</translation>
  </message>
  <message>
   <source>{parameter} needs TRANSECTS. Give them, or leave it empty.</source>
   <translation>{parameter} 需要 TRANSECTS。请提供断面，或将其留空。</translation>
  </message>
  <message>
   <source>{parameter} needs an earlier fine map (EARLIER). Give one, or leave it empty.</source>
   <translation>{parameter} 需要早期精细图 (EARLIER)。请给出一幅，或将其留空。</translation>
  </message>
  <message>
   <source>{parameter}: “{value}” cannot be opened. Check that it exists and is the right kind of layer.</source>
   <translation>{parameter}：无法打开“{value}”。请检查它是否存在，以及图层类型是否正确。</translation>
  </message>
  <message>
   <source>{right:.0f}% of the training pixels come out as mostly their own class.</source>
   <translation>{right:.0f}% 的训练像元以其自身类别为主。</translation>
  </message>
  <message>
   <source>{rows} rows and {cols} columns lie outside whole coarse pixels and are left out.</source>
   <translation>有 {rows} 行和 {cols} 列位于完整粗像元之外，已舍弃。</translation>
  </message>
  <message>
   <source>{share:.0f}% of the ground that is “{name}” on other dates is hidden.</source>
   <translation>在其他日期为“{name}”的地面有 {share:.0f}% 被遮挡。</translation>
  </message>
  <message>
   <source>{share:.0f}% of the image is unlike any of the training. The cross-validation holds only for the rest.</source>
   <translation>影像中有 {share:.0f}% 与任何训练数据都不相似。交叉验证只适用于其余部分。</translation>
  </message>
  <message>
   <source>{share:.0f}% of the image is unlike the image that the model was trained on, and the map is unreliable there. The cause may be another season, sensor or unit, cloud, or other kinds of land. Check the map, or train a model on this image.</source>
   <translation>影像的 {share:.0f}% 与训练模型所用的影像不同，这些地方的地图不可靠。原因可能是季节、传感器或单位不同，或有云、有其他地类。请检查地图，或用此影像训练模型。</translation>
  </message>
  <message>
   <source>{share:.0f}% of the image is unlike the image that the model was trained on. Its values seem to be in other units, or to have an offset. Set SCALE to {scale:.6g} and OFFSET to {offset:.6g}.</source>
   <translation>影像的 {share:.0f}% 与训练模型所用的影像不同。其数值似乎采用了其他单位，或带有偏移量。请将 SCALE 设为 {scale:.6g}，将 OFFSET 设为 {offset:.6g}。</translation>
  </message>
  <message>
   <source>{share:.0f}% of the image is unlike the training image.</source>
   <translation>影像的 {share:.0f}% 与训练影像不同。</translation>
  </message>
  <message>
   <source>{share:.0f}% of the study area looks like cloud. If that is snow or salt, untick FIND_CLOUDS.</source>
   <translation>研究区的 {share:.0f}% 看起来是云。若那是雪或盐，请取消勾选 FIND_CLOUDS。</translation>
  </message>
  <message>
   <source>{share:.0f}% of {actual} is misclassified as {taken}.</source>
   <translation>{actual} 的 {share:.0f}% 被误分为 {taken}。</translation>
  </message>
  <message>
   <source>{share:.0f}% of “{name}” is unlike any of the training data.</source>
   <translation>“{name}”的 {share:.0f}% 与所有训练数据都不相似。</translation>
  </message>
  <message>
   <source>{share:.0f}% of “{name}” is unlike the image that the model was trained on.</source>
   <translation>“{name}”的 {share:.0f}% 与模型的训练影像不相似。</translation>
  </message>
  <message>
   <source>{share:.1f}% of the pixels have too few bands left, and are nodata. They lack: {bands}.</source>
   <translation>{share:.1f}% 的像元剩余波段太少，成为无数据。它们缺少：{bands}。</translation>
  </message>
  <message>
   <source>{share:.1f}% of the pixels lack some bands, and are worked out from the rest. These have gaps: {bands}.</source>
   <translation>{share:.1f}% 的像元缺少部分波段，由其余波段推算。有缺口的是：{bands}。</translation>
  </message>
  <message>
   <source>{total} points: {counts}.</source>
   <translation>共 {total} 个点：{counts}。</translation>
  </message>
  <message>
   <source>ε = (1 − mean class accuracy)²</source>
   <translation>ε = (1 − 平均类别精度)²</translation>
  </message>
  <message>
   <source>“{band}” of “{name}” is named as a quality band, but its values have been scaled or changed. It is left out, and masks nothing. Give the original as QUALITY.</source>
   <translation>“{name}”的“{band}”从名称看是质量波段，但其值已被缩放或改动。它已被略去，不掩膜任何像元。请把原始波段作为 QUALITY 给出。</translation>
  </message>
  <message>
   <source>“{better}” is significantly more accurate than “{worse}”.</source>
   <translation>“{better}”的精度显著高于“{worse}”。</translation>
  </message>
  <message>
   <source>“{file}” may belong to “{other}”, and would be replaced. Give the output a name of its own.</source>
   <translation>“{file}”可能属于“{other}”，并会被替换。请为输出另取名称。</translation>
  </message>
  <message>
   <source>“{name}” against “{reference}”.</source>
   <translation>“{name}”对比“{reference}”。</translation>
  </message>
  <message>
   <source>“{name}” and “{other}” give the same class names other codes, so their classes are matched by name.</source>
   <translation>“{name}”与“{other}”中同名类别的代码不同，因此按名称匹配类别。</translation>
  </message>
  <message>
   <source>“{name}” cannot be checked for other layers, which would be lost ({error}). Close it in other programs, or choose a new file.</source>
   <translation>无法检查“{name}”中是否有会丢失的其他图层（{error}）。请在其他程序中关闭它，或选择新文件。</translation>
  </message>
  <message>
   <source>“{name}” cannot be read ({error}). Check the path.</source>
   <translation>无法读取“{name}”（{error}）。请检查路径。</translation>
  </message>
  <message>
   <source>“{name}” cannot be read as a raster ({error}). Check that the file exists and is whole, or export the layer as a GeoTIFF.</source>
   <translation>无法将“{name}”作为栅格读取（{error}）。请检查文件是否存在且完整，或将图层导出为 GeoTIFF。</translation>
  </message>
  <message>
   <source>“{name}” cannot be read as {encoding}. Save it as UTF-8.</source>
   <translation>无法按 {encoding} 读取“{name}”。请另存为 UTF-8。</translation>
  </message>
  <message>
   <source>“{name}” cannot be replaced ({error}). If it is loaded in QGIS, remove its layer first. Otherwise close the program that has it open, or choose a new file.</source>
   <translation>无法替换“{name}”（{error}）。若它已加载到 QGIS 中，请先移除其图层；否则请关闭占用它的程序，或选择新文件。</translation>
  </message>
  <message>
   <source>“{name}” cannot be written ({error}). Check that the disk has room, that you may write there and that no program has the file open.</source>
   <translation>无法写入“{name}”（{error}）。请检查磁盘空间、写入权限，以及文件是否被其他程序打开。</translation>
  </message>
  <message>
   <source>“{name}” comes from the provider “{provider}”, not from a raster file. Export it as a GeoTIFF with raw data first.</source>
   <translation>“{name}”来自数据源“{provider}”而非栅格文件。请先以原始数据导出为 GeoTIFF。</translation>
  </message>
  <message>
   <source>“{name}” covers no part of the image outside the training data. Give a reference for other ground than the training.</source>
   <translation>“{name}”未覆盖训练数据之外的任何影像区域。请给出覆盖训练区以外地面的参考图。</translation>
  </message>
  <message>
   <source>“{name}” differs from “{first}” in pixel size, rotation or CRS. Reproject it to the same CRS and pixel size, without aligning the grids.</source>
   <translation>“{name}”与“{first}”的像元大小、旋转或坐标参照系不同。请重投影到相同的坐标参照系和像元大小，但不要对齐格网。</translation>
  </message>
  <message>
   <source>“{name}” does not cover all of the fractions. Give the fractions that it was made from, and the same study area.</source>
   <translation>“{name}”没有覆盖全部丰度。请给出生成它时所用的丰度和相同的研究区。</translation>
  </message>
  <message>
   <source>“{name}” does not exist. Check its path.</source>
   <translation>“{name}”不存在。请检查其路径。</translation>
  </message>
  <message>
   <source>“{name}” does not fit the fractions: it needs their grid, a band for each class and the values 0 to 3. Make it with “Recognise spatial patterns” (spm:patterns).</source>
   <translation>“{name}”与丰度不符：它须使用相同的格网，每类一个波段，取值为 0 到 3。请用“识别空间格局”(spm:patterns) 生成。</translation>
  </message>
  <message>
   <source>“{name}” does not look like class fractions: its values do not add up to whole pixels. If it is an image, use “Map land cover from an image” (spm:mapimage) or “Unmix” (spm:unmix). If it holds fractions, perhaps with an offset, in square metres or beside other bands, give SCALE, OFFSET or BANDS{place}. Its bands are: {bands}.</source>
   <translation>“{name}”不像类别丰度：其数值之和不是整个像元。如果它是影像，请使用“由影像生成土地覆盖图”（spm:mapimage）或“解混”（spm:unmix）。如果它是丰度，但带有偏移量、以平方米为单位或夹有其他波段，请给出 SCALE、OFFSET 或 BANDS{place}。其波段为：{bands}。</translation>
  </message>
  <message>
   <source>“{name}” does not overlap the fractions. Check both layers' extent and CRS.</source>
   <translation>“{name}”与丰度没有重叠。请检查两个图层的范围和坐标参照系。</translation>
  </message>
  <message>
   <source>“{name}” has a shift far beyond any raster. Give shifts in coarse pixels.</source>
   <translation>“{name}”中的位移远超任何栅格的范围。请以粗像元为单位给出位移。</translation>
  </message>
  <message>
   <source>“{name}” has bands 1 to {count}. Choose among those, each once.</source>
   <translation>“{name}”的波段为 1 到 {count}。请从中选择，每个一次。</translation>
  </message>
  <message>
   <source>“{name}” has classes that “{first}” lacks, which are ignored: {classes}.</source>
   <translation>“{name}”含有“{first}”所没有的类别，已忽略：{classes}。</translation>
  </message>
  <message>
   <source>“{name}” has edits that are not saved, which would be lost. Choose a new file.</source>
   <translation>“{name}”有未保存的编辑，它们将会丢失。请选择新文件。</translation>
  </message>
  <message>
   <source>“{name}” has no band for the class “{missing}”. Give the fractions that it was made from.</source>
   <translation>“{name}”没有类别“{missing}”的波段。请提供生成它所用的丰度。</translation>
  </message>
  <message>
   <source>“{name}” has no band {number} with data of the land. Choose among: {numbers}.</source>
   <translation>“{name}”中没有含地表数据的波段 {number}。请从以下编号中选择：{numbers}。</translation>
  </message>
  <message>
   <source>“{name}” has no class in common with the fractions. Give it their class codes or names.</source>
   <translation>“{name}”与丰度没有共同的类别。请为其设置与丰度相同的类别代码或名称。</translation>
  </message>
  <message>
   <source>“{name}” has no class names. Its codes are taken to mean: {classes}. If that is wrong, give the map its class names in its style, or give the training data the map's codes.</source>
   <translation>“{name}”没有类别名称。其代码被理解为：{classes}。如果不对，请在该图的样式中给出类别名称，或给训练数据使用该图的代码。</translation>
  </message>
  <message>
   <source>“{name}” has no clear pixel: its quality band masks all that has data. Choose another date, or mask less with QUALITY_FLAGS, or check QUALITY_KIND.</source>
   <translation>“{name}”没有晴空像元：其质量波段掩膜了所有有数据的像元。请另选日期，或用 QUALITY_FLAGS 减少掩膜，或检查 QUALITY_KIND。</translation>
  </message>
  <message>
   <source>“{name}” has no column “{field}”. Give one of these as CLASS_COLUMN: {columns}.</source>
   <translation>“{name}”没有“{field}”列。请把下列之一指定为 CLASS_COLUMN：{columns}。</translation>
  </message>
  <message>
   <source>“{name}” has no dark values, so it seems to carry Sentinel-2's offset of 1000. That is taken out. If it is wrong, give SCALE yourself.</source>
   <translation>“{name}”没有暗值，似乎带有 Sentinel-2 的偏移量 1000，现已扣除。若判断有误，请自行给出 SCALE。</translation>
  </message>
  <message>
   <source>“{name}” has no dark values. If it carries Sentinel-2's offset of 1000, give an OFFSET of −1000.</source>
   <translation>“{name}”没有暗值。若它带有 Sentinel-2 的偏移量 1000，请将 OFFSET 设为 −1000。</translation>
  </message>
  <message>
   <source>“{name}” has no data in the study area. Check EXTENT and MASK.</source>
   <translation>“{name}”在研究区内没有数据。请检查 EXTENT 和 MASK。</translation>
  </message>
  <message>
   <source>“{name}” has no feature with both a place and a class. Label them in the field “{field}”, or check CLASS_FIELD, the selection and the layer's CRS.</source>
   <translation>“{name}”中没有同时具有位置和类别的要素。请在字段“{field}”中标注，或检查 CLASS_FIELD、选择集和图层的坐标系。</translation>
  </message>
  <message>
   <source>“{name}” has no feature. Check the layer and its selection.</source>
   <translation>“{name}”没有要素。请检查图层及其选择集。</translation>
  </message>
  <message>
   <source>“{name}” has no field “{field}”. Its fields are: {fields}.</source>
   <translation>“{name}”没有字段“{field}”。其字段为：{fields}。</translation>
  </message>
  <message>
   <source>“{name}” has no metadata file. From its name, its offset is taken to be {offset}.</source>
   <translation>“{name}”没有元数据文件。根据其名称，偏移取为 {offset}。</translation>
  </message>
  <message>
   <source>“{name}” has no quality band, so clouds are not masked. Put it beside the bands, or give a cloud mask as QUALITY.</source>
   <translation>“{name}”没有质量波段，因此云未被掩膜。请把它放在波段文件旁边，或把云掩膜作为 QUALITY 给出。</translation>
  </message>
  <message>
   <source>“{name}” has one value. That is read as water, and its nodata as land.</source>
   <translation>“{name}”只有一个值。该值视为水体，其无数据区域视为陆地。</translation>
  </message>
  <message>
   <source>“{name}” has only quality bands. Give the image's own bands.</source>
   <translation>“{name}”只有质量波段。请给出影像本身的波段。</translation>
  </message>
  <message>
   <source>“{name}” has the value {value:g}, which cannot be a class code. If it means nodata, set it as the layer's nodata value; otherwise recode the map to codes from 0 up.</source>
   <translation>“{name}”含有值 {value:g}，它不能作为类别代码。若它表示无数据，请将其设为图层的无数据值；否则请重新编码为从 0 起的代码。</translation>
  </message>
  <message>
   <source>“{name}” has values that this kind of quality band does not have. Check QUALITY_KIND, and give the band as it was delivered.</source>
   <translation>“{name}”含有这种质量波段不会有的值。请检查 QUALITY_KIND，并给出未经改动的波段。</translation>
  </message>
  <message>
   <source>“{name}” has {count} bands, and a class map has one. If each band is the map of one year, save the one that you need with GDAL's “Rearrange bands”. For fractions use a mapping algorithm; for an image use “Unmix” or “Degrade an image”.</source>
   <translation>“{name}”有 {count} 个波段，而类别图只有一个。如果每个波段是某一年的图，请用 GDAL 的“重排波段”保存所需的那一个。丰度请使用制图算法；影像请使用“解混”或“退化影像”。</translation>
  </message>
  <message>
   <source>“{name}” holds complex numbers. Give a raster of real ones.</source>
   <translation>“{name}”含有复数。请提供实数栅格。</translation>
  </message>
  <message>
   <source>“{name}” holds no spectra. Give a name and a number for each band.</source>
   <translation>“{name}”中没有光谱。请给出名称以及每个波段的数值。</translation>
  </message>
  <message>
   <source>“{name}” holds other layers, which would be lost. Choose a new file.</source>
   <translation>“{name}”中还有其他图层，它们会丢失。请选择新文件。</translation>
  </message>
  <message>
   <source>“{name}” holds several dates along its dimension “{dimension}”, and dates are not classes. Choose one date's bands with BANDS: the first has {bands}.</source>
   <translation>“{name}”在维度“{dimension}”上包含多个日期，而日期不是类别。请用 BANDS 选择一个日期的波段：第一个日期为 {bands}。</translation>
  </message>
  <message>
   <source>“{name}” holds several layers: {names}. Only the first is read. To choose another, write |layername= and its name after the path.</source>
   <translation>“{name}”含有多个图层：{names}。只读取第一个。若要选择其他图层，请在路径后写上 |layername= 和图层名。</translation>
  </message>
  <message>
   <source>“{name}” holds several products: {products}. Give a file of the one that you want.</source>
   <translation>“{name}”含有多个产品：{products}。请给出所需产品的某个文件。</translation>
  </message>
  <message>
   <source>“{name}” holds several rasters as subdatasets: {parts}. Load one as a layer, or stack them with “Prepare fractions” (spm:preparefractions). A script gives one like this: {example}</source>
   <translation>“{name}”以子数据集的形式含有多个栅格：{parts}。请把其中一个加载为图层，或用“整理丰度”（spm:preparefractions）将它们叠合。脚本中可这样给出其中一个：{example}</translation>
  </message>
  <message>
   <source>“{name}” holds {count} labelled points, which would be lost. Choose a new file. To add points to a validation sample, give it as EXISTING.</source>
   <translation>“{name}”含有 {count} 个已标注的点，它们将会丢失。请选择新文件。要向验证样本添加点，请将其作为 EXISTING 给出。</translation>
  </message>
  <message>
   <source>“{name}” is a table without geometry. Name its coordinate columns longitude and latitude, or load it with Layer ▸ Add Layer ▸ Add Delimited Text Layer.</source>
   <translation>“{name}”是没有几何图形的表。请把坐标列命名为 longitude 和 latitude，或通过 图层 ▸ 添加图层 ▸ 添加分隔文本图层 加载。</translation>
  </message>
  <message>
   <source>“{name}” is a table. Its columns “{x}” and “{y}” are read as coordinates in {crs}. For another CRS, load it with Layer ▸ Add Layer ▸ Add Delimited Text Layer.</source>
   <translation>“{name}”是一张表。其列“{x}”和“{y}”被读作 {crs} 中的坐标。若为其他坐标系，请通过 图层 ▸ 添加图层 ▸ 添加分隔文本图层 加载。</translation>
  </message>
  <message>
   <source>“{name}” is a {sensor} product of {day}, with the bands {bands}.</source>
   <translation>“{name}”是 {day} 的 {sensor} 产品，含波段 {bands}。</translation>
  </message>
  <message>
   <source>“{name}” is damaged or incomplete ({cause}). Download it again.</source>
   <translation>“{name}”已损坏或不完整（{cause}）。请重新下载。</translation>
  </message>
  <message>
   <source>“{name}” is damaged, or is no model of this plugin ({cause}). Choose a .spm file that was saved as OUTPUT_MODEL, copy it again, or train the model again.</source>
   <translation>“{name}”已损坏，或不是本插件的模型（{cause}）。请选择通过 OUTPUT_MODEL 保存的 .spm 文件、重新复制该文件，或重新训练模型。</translation>
  </message>
  <message>
   <source>“{name}” is left out. {reason}</source>
   <translation>已舍弃“{name}”。{reason}</translation>
  </message>
  <message>
   <source>“{name}” is no recoding table. It needs two columns, with the code or name of an earlier class and of the class that it counts as now.</source>
   <translation>“{name}”不是重编码表。它需要两列，分别是早期类别以及它现在算作的类别的编码或名称。</translation>
  </message>
  <message>
   <source>“{name}” is no table of shifts. It needs the columns shift_x and shift_y, in coarse pixels, and a row for each shifted layer.</source>
   <translation>“{name}”不是位移表。它需要以粗像元为单位的 shift_x 和 shift_y 列，且每个位移图层一行。</translation>
  </message>
  <message>
   <source>“{name}” is nodata everywhere. Check its nodata value and its extent.</source>
   <translation>“{name}”全部为无数据。请检查其无数据值和范围。</translation>
  </message>
  <message>
   <source>“{name}” is not UTF-8 and is read as Windows-1252. If names look wrong, save it as UTF-8, or give the spectra's ENCODING.</source>
   <translation>“{name}”不是 UTF-8，已按 Windows-1252 读取。若名称显示有误，请另存为 UTF-8，或指定光谱的 ENCODING。</translation>
  </message>
  <message>
   <source>“{name}” is not a folder. Check its path.</source>
   <translation>“{name}”不是文件夹。请检查其路径。</translation>
  </message>
  <message>
   <source>“{name}” is not a point layer. Give validation points.</source>
   <translation>“{name}”不是点图层。请给出验证点。</translation>
  </message>
  <message>
   <source>“{name}” is not a table with several columns. Separate its values by commas, semicolons or tabs.</source>
   <translation>“{name}”不是含多列的表格。请用逗号、分号或制表符分隔数值。</translation>
  </message>
  <message>
   <source>“{name}” is not a text table. Save it as CSV.</source>
   <translation>“{name}”不是文本表格。请另存为 CSV。</translation>
  </message>
  <message>
   <source>“{name}” is not a whole ENVI plot file. Export it again, or use a CSV.</source>
   <translation>“{name}”不是完整的 ENVI 绘图文件。请重新导出，或使用 CSV。</translation>
  </message>
  <message>
   <source>“{name}” is not a whole ENVI spectral library ({error}). It needs its .sli and .hdr files side by side.</source>
   <translation>“{name}”不是完整的 ENVI 光谱库（{error}）。其 .sli 和 .hdr 文件须放在一起。</translation>
  </message>
  <message>
   <source>“{name}” is not a whole RSGISLib matrix. Export it again, or use a CSV.</source>
   <translation>“{name}”不是完整的 RSGISLib 矩阵。请重新导出，或改用 CSV。</translation>
  </message>
  <message>
   <source>“{name}” is not in a format that can be written here. Use one of: {formats}.</source>
   <translation>此处无法写出“{name}”的格式。请使用以下之一：{formats}。</translation>
  </message>
  <message>
   <source>“{name}” is not on the grid of “{first}”. Align the layers first, for instance with Raster ▸ Align Rasters.</source>
   <translation>“{name}”不在“{first}”的格网上。请先对齐图层，例如使用 栅格 ▸ 对齐栅格。</translation>
  </message>
  <message>
   <source>“{name}” is on another grid or CRS, so it is resampled by nearest neighbour.</source>
   <translation>“{name}”的格网或坐标参照系不同，已按最近邻法重采样。</translation>
  </message>
  <message>
   <source>“{name}” is only one band of a product. Add the others as MORE_BANDS, or first use “Import a satellite product” (spm:importproduct).</source>
   <translation>“{name}”只是产品的一个波段。请把其余波段作为 MORE_BANDS 添加，或先使用“导入卫星产品”（spm:importproduct）。</translation>
  </message>
  <message>
   <source>“{name}” is read as fractions plus {added:g}. To change that, give OFFSET{place}.</source>
   <translation>“{name}”按丰度加 {added:g} 读取。如需更改，请给出 OFFSET{place}。</translation>
  </message>
  <message>
   <source>“{name}” is resampled to the grid of “{first}”. Its pixels are {ratio:.3g} times as wide.</source>
   <translation>“{name}”已重采样到“{first}”的网格。其像元宽度是后者的 {ratio:.3g} 倍。</translation>
  </message>
  <message>
   <source>“{name}” is shifted by {x:.3f} pixels to the right and {y:.3f} down.</source>
   <translation>“{name}”向右位移 {x:.3f} 个像元，向下位移 {y:.3f} 个像元。</translation>
  </message>
  <message>
   <source>“{name}” is {pcc}% right, judged by {count} points of “{sample}” and weighted by area.</source>
   <translation>根据“{sample}”的 {count} 个点并按面积加权，“{name}”的正确率为 {pcc}%。</translation>
  </message>
  <message>
   <source>“{name}” is {width} × {height} pixels, too small for one coarse pixel. Choose a smaller zoom factor or shift.</source>
   <translation>“{name}”为 {width} × {height} 像元，不足一个粗像元。请选择更小的放大倍数或位移。</translation>
  </message>
  <message>
   <source>“{name}” joins samples that were drawn on different maps. Estimate from each one alone. To get more points, use EXISTING in “Draw a validation sample”.</source>
   <translation>“{name}”合并了在不同图上抽取的样本。请分别估计。要增加点，请在“抽取验证样本”中使用 EXISTING。</translation>
  </message>
  <message>
   <source>“{name}” lacks these bands: {bands}.</source>
   <translation>“{name}”缺少这些波段：{bands}。</translation>
  </message>
  <message>
   <source>“{name}” lay {pixels:.2f} pixels off the input. It was moved by x {x:+.3g} and y {y:+.3g}, in the units of the input's CRS.</source>
   <translation>“{name}”相对于输入偏移了 {pixels:.2f} 个像元。已按输入坐标系的单位将其移动 x {x:+.3g}、y {y:+.3g}。</translation>
  </message>
  <message>
   <source>“{name}” lies in line with the input.</source>
   <translation>“{name}”已与输入对齐。</translation>
  </message>
  <message>
   <source>“{name}” looks continuous: a class map holds whole-number codes, at most 255 different ones. Classify it or merge its classes first.</source>
   <translation>“{name}”像是连续数据：类别图应为整数代码，且最多 255 种。请先分类或合并类别。</translation>
  </message>
  <message>
   <source>“{name}” looks like a class map and not like an image: it has one band with a list of classes. Check that you chose the right layer as the image.</source>
   <translation>“{name}”看起来是分类图而不是影像：它只有一个波段，并带有类别列表。请检查所选的影像图层是否正确。</translation>
  </message>
  <message>
   <source>“{name}” looks like a class map, not fractions. Make fractions from it with “Degrade a map” (spm:degrade). If it is the cover of one class, give SCALE{place}.</source>
   <translation>“{name}”像是类别图而非丰度。请用“将类别图退化为丰度”（spm:degrade）由它生成丰度。如果它是某一类别的覆盖度，请给出 SCALE{place}。</translation>
  </message>
  <message>
   <source>“{name}” looks like an index such as NDVI or NDWI, not a fraction: it is often below 0. Give it as the image of “Map land cover from an image” (spm:mapimage). If it is cover, give SCALE{place}.</source>
   <translation>“{name}”像是 NDVI 或 NDWI 之类的指数而非丰度：其值经常小于 0。请把它作为“由影像生成土地覆盖图”（spm:mapimage）的影像。如果它是覆盖度，请给出 SCALE{place}。</translation>
  </message>
  <message>
   <source>“{name}” looks like percent cover or another measurement, but is read as a class map with {count} classes. If it is cover, give it as fractions.</source>
   <translation>“{name}”看起来是覆盖百分比或其他测量值，但被当作有 {count} 个类别的类别图读取。如果它是覆盖度，请作为丰度给出。</translation>
  </message>
  <message>
   <source>“{name}” matches the first image poorly (peak {peak:.2f}), so its shift is uncertain.</source>
   <translation>“{name}”与第一幅影像匹配较差（峰值 {peak:.2f}），其位移不确定。</translation>
  </message>
  <message>
   <source>“{name}” needs a column “{field}” and a row for each spectrum. Its columns are: {columns}.</source>
   <translation>“{name}”需要“{field}”列，且每条光谱一行。其列有：{columns}。</translation>
  </message>
  <message>
   <source>“{name}” was degraded by {zoom}, unmixed and mapped back. The reference is the largest class of its own unmixing, not ground truth.</source>
   <translation>“{name}”经 {zoom} 倍退化、解混后重新制图。参考是其自身解混结果中占比最大的类别，而非地面真值。</translation>
  </message>
  <message>
   <source>“{name}” was degraded to fractions at zoom {zoom} and mapped back.</source>
   <translation>“{name}”以放大倍数 {zoom} 退化为丰度后重新制图。</translation>
  </message>
  <message>
   <source>“{name}” was drawn in mixed pixels only. Give the same fractions as FRACTIONS.</source>
   <translation>“{name}”只在混合像元中抽取。请把相同的丰度指定为 FRACTIONS。</translation>
  </message>
  <message>
   <source>“{name}” was left in its place. A shift can be measured only for a finer map that shows the input's boundaries within {most} pixels.</source>
   <translation>“{name}”保持原位。只有当地图比输入更精细，且在 {most} 个像元之内显示出输入的边界时，才能测量偏移。</translation>
  </message>
  <message>
   <source>“{name}”: a value of {scale:g} is read as a whole pixel. To change that, give SCALE{place}.</source>
   <translation>“{name}”：数值 {scale:g} 被读作整个像元。如需更改，请给出 SCALE{place}。</translation>
  </message>
  <message>
   <source>“{name}”: fill values such as −9999 were read as nodata in {count} pixels.</source>
   <translation>“{name}”：{count} 个像元中 −9999 之类的填充值按无数据读取。</translation>
  </message>
  <message>
   <source>“{name}”: nodata in some bands was read as 0 in {count} pixels.</source>
   <translation>“{name}”：{count} 个像元中部分波段的无数据按 0 读取。</translation>
  </message>
  <message>
   <source>“{name}”: the value {value:g} is beyond the valid range, so it was read as a flag for nodata in {count} pixels.</source>
   <translation>“{name}”：数值 {value:g} 超出有效范围，已在 {count} 个像元中作为无数据标记读取。</translation>
  </message>
  <message>
   <source>“{name}”: values below 0 or above 1 were clipped in {count} pixels.</source>
   <translation>“{name}”：{count} 个像元中小于 0 或大于 1 的值已截断。</translation>
  </message>
  <message>
   <source>“{name}”: {count} pixels are 0 in every band or hold a fill value such as −9999 or 65535. Those values were read as nodata.</source>
   <translation>“{name}”：有 {count} 个像元在所有波段都是 0，或含有 −9999、65535 等填充值。这些值已被读作无数据。</translation>
  </message>
  <message>
   <source>“{name}”: {count} pixels became nodata, as their bands were all 0 or partly missing.</source>
   <translation>“{name}”：{count} 个像元因波段全为 0 或部分缺失而记为无数据。</translation>
  </message>
  <message>
   <source>“{name}”: {count} pixels were renormalised to sum to 1.</source>
   <translation>“{name}”：{count} 个像元已重新归一化，使总和为 1。</translation>
  </message>
  <message>
   <source>“{name}”: {reason}</source>
   <translation>“{name}”：{reason}</translation>
  </message>
  <message>
   <source>“{path}” is not a file in an existing folder. Choose another output path.</source>
   <translation>“{path}”不是现有文件夹中的文件。请选择其他输出路径。</translation>
  </message>
  <message>
   <source>“{path}” is not replaced, because this algorithm did not make it.</source>
   <translation>“{path}”不是本算法生成的，因此未被替换。</translation>
  </message>
  <message>
   <source>“{path}” was not made by this algorithm, and would be replaced. Move it, or choose another FOLDER.</source>
   <translation>“{path}”不是本算法生成的，却会被替换。请移走它，或选择其他 FOLDER。</translation>
  </message>
  <message>
   <source>“{style}” may be the style of “{other}”, so it is left as it is, and the output has none. Give the output a name of its own.</source>
   <translation>“{style}”可能是“{other}”的样式，因此保持不变，输出没有样式文件。请为输出另取名称。</translation>
  </message>
 </context>
</TS>
